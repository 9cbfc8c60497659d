import type { SolveOptions } from "@grpda/core";
import { isAuto, type Limits } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { countNonzeros, gather, scatter, sum } from "@grpda/linalg/internal";
import { Design } from "./data/design.js";
import { type Response, responseOf } from "./data/response.js";
import { type Task, widen } from "./data/task.js";
import { inEachBlock } from "./data/vectors.js";
import { winsorize } from "./data/winsorize.js";
import { answerAt, feasibleDual, interceptsAt } from "./engine/answer.js";
import { Engine, type Solution } from "./engine/engine.js";
import { type NullFit, nullFit } from "./engine/null-fit.js";
import { productOf } from "./engine/objective.js";
import type { Start } from "./engine/rounds.js";
import { LOSSES } from "./losses/table.js";
import type { FitResult, FittedModel, LinearModel } from "./model.js";
import type { Penalty, PenaltyFamily } from "./penalties/penalty.js";
import { PENALTIES } from "./penalties/table.js";

/** A task that is ready to be solved at one λ after another, each warm from the last. */
export class Regression {
  readonly task: Task;
  readonly response: Response;
  readonly design: Design;
  readonly totalWeight: number;
  /** The same with its far targets moved in, if it has any. It is solved first, and its answer certified here. */
  readonly winsorized: Regression | undefined;
  private readonly limits: Limits;
  private readonly engine: Engine;
  private readonly family: PenaltyFamily;
  /** At λ = 1. */
  private readonly penalty: Penalty;
  private knownNullFit: NullFit | undefined;
  private last: (Start & { readonly lambda?: number }) | undefined;

  /**
   * @param limits Those of all its fits together.
   * @param sibling A regression on the same X, whose shifted copy of it is shared.
   */
  constructor(task: Task, limits: Limits, sibling?: Regression) {
    const { X, rows, terms, hasIntercept: centres } = task;
    this.task = task;
    this.limits = limits;
    this.response = responseOf(task);
    const { loss, weights, outputs } = this.response;
    this.family = Object.values(PENALTIES).find(({ suits }) => suits(terms)) as PenaltyFamily;
    this.totalWeight = sum(weights);
    const { divisors } = this.family;
    const isShifted = sibling?.task.X === X && sibling.design.source.table !== X;
    // A named method takes a LASSO in the user's units, to which its steps may have been set.
    const isPrinted =
      !isAuto(task.solver) && loss.quadratic && terms.l1Ratio === 1 && !terms.groups;
    this.design = new Design({
      ...(isShifted
        ? { table: sibling.design.source.table, origins: sibling.design.origins }
        : { table: X }),
      rows,
      centres,
      outputs,
      hasConstant: centres && !loss.quadratic,
      weights: weights.some((weight) => weight !== weights[0]) ? weights : undefined,
      divisors: divisors
        ? (deviations) => divisors(terms, deviations, weights.length)
        : isPrinted
          ? (deviations) => deviations.map(() => 1)
          : undefined,
    });
    this.engine = new Engine(this.design, loss);
    this.penalty = this.family.create(terms, this.design);
    const moved = winsorize(task, this.response);
    this.winsorized = moved && new Regression(moved, limits, this);
  }

  get nullFit(): NullFit {
    const { engine, penalty, family, task, design, limits, winsorized } = this;
    const kinked = (): Penalty => {
      const { l1Ratio, weights } = task.terms;
      return family.create(
        { ...task.terms, l1Ratio: 1, weights: weights.map((w) => w * l1Ratio) },
        design,
      );
    };
    // Far targets on the same side have the same slopes.
    this.knownNullFit ??= winsorized?.nullFit ?? nullFit(engine, penalty, kinked, limits);
    return this.knownNullFit;
  }

  explainedBy(loss: number): number {
    const { nullLoss } = this.engine.scale;
    return nullLoss > 0 ? 1 - loss / nullLoss : 0;
  }

  solve(lambda: number, options: SolveOptions): Solution {
    const { engine, limits } = this;
    const penalty = this.penalty.times(lambda);
    const solution = engine.solve(penalty, this.start(lambda, penalty, options), options, limits);
    if (this.response.labels.length > 0 && !engine.loss.kinks)
      this.refuseSeparation(solution, lambda);
    this.last = { primal: solution.primal, y: solution.y, isNear: true, solvedBy: "start", lambda };
    return solution;
  }

  /** The next solve starts from a model on the user's columns, and credits it if that is optimal. */
  resumeAt({ coefficients, solvedBy }: Pick<FitResult, "coefficients" | "solvedBy">): void {
    const { design, task, winsorized } = this;
    const { kept, givenColumns } = task;
    const own = kept
      ? gather(coefficients, inEachBlock(kept, givenColumns, design.outputs))
      : coefficients;
    this.last = { ...this.engine.startAt(design.coordinates(own)), isNear: true, solvedBy };
    winsorized?.resumeAt({ coefficients, solvedBy });
  }

  /** What `predict` needs, on the task's own columns. */
  linearModel(z: Float64Array): LinearModel & { coefficients: Float64Array } {
    const { task, design, response } = this;
    const { labels } = response;
    const { target } = LOSSES[task.loss];
    const intercepts = interceptsAt(design, z, response.shifts).map(({ value }) => value);
    return {
      loss: task.loss,
      coefficients: design.coefficients(z),
      ...(target === "classes"
        ? { intercept: 0, intercepts, labels: [...labels] }
        : { intercept: intercepts[0] }),
      ...(target === "two classes" && { classes: [labels[0], labels[1]] }),
    };
  }

  /** A model as a path holds it, and the solution behind it. */
  fit(lambda: number, options: SolveOptions): { model: FittedModel; solution: Solution } {
    const { task, design, response } = this;
    const { lambdaMax } = this.nullFit;
    const solution = this.solve(lambda, options);
    const { summary, loss } = answerAt(solution, design, response.shifts);
    const linear = this.linearModel(solution.primal.z);
    const parameter = LOSSES[task.loss].parameter?.name;
    const model = Object.assign(linear, parameter && { [parameter]: task.parameter }, summary, {
      coefficients: widen(task, linear.coefficients),
      lambda,
      lambdaMax,
      l1Ratio: task.terms.l1Ratio,
      nonzeros: countNonzeros(linear.coefficients),
      explained: this.explainedBy(loss),
    });
    return { model, solution };
  }

  /** A model as `fit` returns it. */
  result(lambda: number, options: SolveOptions): FitResult {
    const [{ X, rows }, { outputs }] = [this.task, this.design];
    const { model, solution } = this.fit(lambda, options);
    const y = feasibleDual(solution);
    const dual = rows ? scatter(y, inEachBlock(rows, X.rows, outputs), outputs * X.rows) : y;
    return { ...model, dual, deviations: this.deviations };
  }

  get deviations(): Float64Array {
    return widen(this.task, this.design.deviations);
  }

  /** Hands on the copies of columns. A later fit makes them again, and still starts warm. */
  release(): void {
    this.engine.release();
    this.winsorized?.release();
  }

  private start(lambda: number, penalty: Penalty, options: SolveOptions): Start {
    const { engine, design, task, winsorized, knownNullFit, last } = this;
    const { x0, y0 } = task;
    const from = (z: Float64Array, y?: Float64Array): Start => {
      if (penalty.value(z) === Infinity) penalty.prox(z, Number.EPSILON, z);
      const start = engine.startAt(z, y);
      return start.primal.loss < Infinity ? start : engine.nullStart;
    };
    if (winsorized) {
      const { primal, y, solvedBy, outcome } = winsorized.solve(lambda, options);
      return { ...from(primal.z.slice(), y), isNear: true, solvedBy, work: outcome };
    }
    // From λ_max on, the null fit is the answer.
    const isNull = knownNullFit && lambda >= knownNullFit.lambdaMax && task.terms.l1Ratio > 0;
    if (x0 && !(isNull && penalty.blocks)) return from(design.coordinates(x0), y0);
    const start = (isNull ? undefined : last) ?? knownNullFit?.start ?? engine.nullStart;
    if (!penalty.blocks && penalty.value(start.primal.z) === Infinity)
      return from(start.primal.z.slice(), y0);
    const isStale = lambda < (last?.lambda ?? 0) && engine.loss.quadratic !== undefined;
    return isNull ? start : { ...start, y: y0 ?? start.y, isStale };
  }

  /** If the unpenalised part of a model gets every row right, any multiple of it does better still. */
  private refuseSeparation({ primal, objective }: Solution, lambda: number): void {
    const { design, response } = this;
    const { b, outputs } = response;
    if (!objective.freeColumns) return;
    const free = objective.penalty.weakerThan(0, 1);
    const eta = productOf(design.K, scatter(gather(primal.z, free), free, primal.z.length));
    const isWrong = (entry: number, k: number): boolean => {
      const i = k % b.length;
      const own = b[i] * b.length + i;
      return outputs === 1 ? b[i] * entry <= 0 : k !== own && entry >= eta[own];
    };
    if (eta.some(isWrong)) return;
    const [argument, cause, remedy] =
      lambda === 0
        ? ["lambda", "The columns", "give a lambda above 0"]
        : ["weights", "The unpenalised columns", "give them weights above 0"];
    const effect = `separate the classes perfectly, so the ${this.task.loss} coefficients would be infinite`;
    throw new InputError(argument, `${cause} ${effect}: ${remedy}`);
  }
}
