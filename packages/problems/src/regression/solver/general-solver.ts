import type { SolveOptions, Summary } from "@grpda/core";
import type { Pair } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { oneForEach, toVector } from "@grpda/linalg/internal";
import type { Design } from "../../design/design.js";
import type { Loss } from "../losses.js";
import { Basis } from "../polish/basis.js";
import type { Training } from "../task.js";
import { Columns } from "./columns.js";
import { type NullFit, nullFit } from "./null-fit.js";
import { type Objective, productOf } from "./objective.js";
import { Penalty } from "./penalty.js";
import { Rounds } from "./rounds.js";
import { constantFit, withBestIntercept } from "./starts.js";

/** A share of the null loss that is zero to rounding. */
const ZERO = 256 * Number.EPSILON;

/** An answer in the units of the data. `level` is the intercept that goes with centred columns. */
export interface Solution {
  readonly summary: Summary;
  readonly coefficients: Float64Array;
  readonly level: number;
  readonly dual: Float64Array;
}

/** Solves one regression at one λ after another, each warm from the last. */
export interface Solver {
  readonly lambdaMax: number;
  /** The λ_max of the penalty's ridge part alone, if it has one. */
  readonly ridgeMax?: number;
  solve(lambda: number, options: SolveOptions): Solution;
  /** Hands on the memory that is kept between solves. */
  release?(): void;
}

/** The solver for any loss with any penalty. */
export class GeneralSolver implements Solver {
  private readonly task: Training;
  private readonly columns: Columns;
  /** With the penalty at λ = 1. */
  private readonly objective: Objective;
  private readonly basis = new Basis();
  private nullPoint: NullFit | undefined;
  private previous: Pair | undefined;

  /** @param scales What each coefficient is multiplied by in the penalty. */
  constructor(task: Training, design: Design, scales: Float64Array, loss: Loss, nullLoss: number) {
    const { hasIntercept } = task;
    const { order, penalty } = arrange(task, design.norms, scales);
    // Where y is constant, all that is left of the loss comes from rounding the intercept.
    const negligible =
      ZERO * nullLoss || loss.f.value(task.y.map(() => loss.constant * (1 + ZERO)));
    this.task = task;
    this.columns = new Columns(design, order, hasIntercept);
    this.objective = { ...this.columns.all(), loss, penalty, hasIntercept, nullLoss, negligible };
  }

  get lambdaMax(): number {
    return this.findNullFit().lambdaMax;
  }

  get ridgeMax(): number {
    return this.findNullFit().ridgeMax;
  }

  solve(lambda: number, options: SolveOptions): Solution {
    const { columns } = this;
    const objective = { ...this.objective, penalty: this.objective.penalty.times(lambda) };
    const rounds = new Rounds(objective, columns, this.basis, options);
    const result = rounds.run(this.start(lambda, options), this.previous !== undefined);
    if (this.task.target.name === "logistic") refuseSeparation(objective, result.x, lambda);
    this.previous = { x: result.x, y: result.y.slice() };
    return { summary: result.summary, ...columns.toCoefficients(result.x), dual: result.y };
  }

  private findNullFit(): NullFit {
    this.nullPoint ??= nullFit(this.objective, this.columns);
    return this.nullPoint;
  }

  private start(lambda: number, { x0, y0 }: SolveOptions): Pair {
    const { objective, nullPoint, task } = this;
    const w = x0 === undefined ? x0 : toVector(x0, "x0", oneForEach("columns", task.X, "X"));
    const dual = y0 === undefined ? y0 : toVector(y0, "y0", oneForEach("rows", task.X, "X"));
    if (nullPoint && lambda >= nullPoint.lambdaMax && task.terms.l1Ratio > 0) return nullPoint;
    const { x, y } = w
      ? withBestIntercept(objective, this.columns.toCoordinates(w))
      : (this.previous ?? nullPoint ?? constantFit(objective));
    return { x, y: dual ?? y };
  }
}

/** Lays out the penalty at λ = 1, group by group, without the columns that can explain nothing. */
function arrange(
  { terms, hasIntercept }: Training,
  norms: Float64Array,
  scales: Float64Array,
): { order: Int32Array; penalty: Penalty } {
  const { l1Ratio, weights } = terms;
  const order: number[] = [];
  const [starts, units, slopes, curvatures]: number[][] = [[0], [], [], []];
  function addGroup(groupUnits: readonly number[], slope: number, curvature: number): void {
    for (const unit of groupUnits) units.push(unit);
    starts.push(units.length);
    slopes.push(slope);
    curvatures.push(curvature);
  }
  if (hasIntercept) addGroup([1], 0, 0);
  for (const group of terms.groups ?? Array.from(weights.keys(), (j) => [j])) {
    const weight = weights[group[0]];
    const penalised = group.filter((j) => norms[j] > 0 && weight * scales[j] > 0);
    for (const j of group) {
      if (norms[j] === 0 || weight * scales[j] > 0) continue;
      order.push(j);
      addGroup([1], 0, 0);
    }
    if (penalised.length === 0) continue;
    for (const j of penalised) order.push(j);
    const slope = weight * l1Ratio * Math.sqrt(group.length);
    addGroup(
      penalised.map((j) => scales[j] / norms[j]),
      slope,
      weight * (1 - l1Ratio),
    );
  }
  const penalty = new Penalty({
    starts: Int32Array.from(starts),
    units: Float64Array.from(units),
    slopes: Float64Array.from(slopes),
    curvatures: Float64Array.from(curvatures),
    firstNonnegative: terms.nonnegative ? Number(hasIntercept) : units.length,
  });
  return { order: Int32Array.from(order), penalty };
}

/** If the unpenalised part of a model gets every row right, any multiple of it does better still. */
function refuseSeparation({ K, loss, penalty }: Objective, z: Float64Array, lambda: number): void {
  const { starts } = penalty.groups;
  const free = z.slice();
  for (let k = 0; k < penalty.count; k++) {
    if (!penalty.isUnpenalised(k)) free.fill(0, starts[k], starts[k + 1]);
  }
  // A row's slopes have the opposite sign to its label.
  if (productOf(K, free).some((eta, i) => eta * (loss.lower[i] + loss.upper[i]) >= 0)) return;
  const [argument, cause, remedy] =
    lambda === 0
      ? ["lambda", "The columns", "give a lambda above 0"]
      : ["weights", "The unpenalised columns", "give them weights above 0"];
  const effect = "separate the classes perfectly, so the logistic coefficients would be infinite";
  throw new InputError(argument, `${cause} ${effect}: ${remedy}`);
}
