import type { SolveOptions } from "@grpda/core";
import { InputError } from "@grpda/linalg";
import { Design } from "./data/design.js";
import { type Response, responseOf } from "./data/response.js";
import { readStart, type Task, widen } from "./data/task.js";
import { gather, inEachBlock, scatter } from "./data/vectors.js";
import { answerAt, interceptsAt } from "./engine/answer.js";
import type { Start } from "./engine/context.js";
import { Engine, type Solution } from "./engine/engine.js";
import { type NullFit, nullFit } from "./engine/null-fit.js";
import { productOf } from "./engine/objective.js";
import { countNonzeros, isAuto, type Limits, sum } from "./internals.js";
import { LOSSES } from "./losses/table.js";
import type { FitResult, LinearModel } from "./model.js";
import type { Penalty, PenaltyFamily } from "./penalties/penalty.js";
import { PENALTIES } from "./penalties/table.js";
import { withoutFarTargets } from "./robust.js";
import { PATH } from "./tuning.js";

/** A task that is ready to be solved at one λ after another, each warm from the last. */
export class Regression {
  readonly task: Task;
  readonly response: Response;
  readonly design: Design;
  readonly totalWeight: number;
  /** A like problem that is cheaper or better scaled, whose answers leave this one only to be certified. */
  guide: Regression | undefined;
  private readonly limits: Limits;
  private readonly engine: Engine;
  private readonly family: PenaltyFamily;
  /** At λ = 1. */
  private readonly penalty: Penalty;
  private knownNullFit: NullFit | undefined;
  private last: (Start & { readonly lambda?: number }) | undefined;

  /**
   * @param limits Those of all its fits together.
   * @param kin A regression on the same X, whose shifted copy of it is shared.
   */
  constructor(task: Task, limits: Limits, kin?: Regression) {
    const { X, rows, terms, hasIntercept: centres } = task;
    this.task = task;
    this.limits = limits;
    this.response = responseOf(task);
    const { loss, weights, outputs } = this.response;
    this.family = Object.values(PENALTIES).find(({ suits }) => suits(terms)) as PenaltyFamily;
    this.totalWeight = sum(weights);
    const { divisors } = this.family;
    const isShifted = kin?.task.X === X && kin.design.source.table !== X;
    // A named method takes a LASSO in the user's units, to which its steps may have been set.
    const isPrinted =
      !isAuto(task.solver) && loss.quadratic && terms.l1Ratio === 1 && !terms.groups;
    this.design = new Design({
      ...{ table: X, rows, centres, outputs, hasConstant: centres && !loss.quadratic },
      ...(isShifted && { table: kin.design.source.table, origins: kin.design.origins }),
      weights: weights.some((weight) => weight !== weights[0]) ? weights : undefined,
      divisors: divisors
        ? (deviations) => divisors(terms, deviations, weights.length)
        : isPrinted
          ? (deviations) => deviations.map(() => 1)
          : undefined,
    });
    this.engine = new Engine(this.design, loss);
    this.penalty = this.family.create(terms, this.design);
    const moved = withoutFarTargets(task, this.response);
    this.guide = moved && new Regression(moved, limits, this);
  }

  get nullFit(): NullFit {
    const { engine, penalty, family, task, design, limits, guide } = this;
    const kinked = (): Penalty => {
      const { l1Ratio, weights } = task.terms;
      return family.create(
        { ...task.terms, l1Ratio: 1, weights: weights.map((w) => w * l1Ratio) },
        design,
      );
    };
    // Far targets on the same side have the same slopes.
    this.knownNullFit ??=
      guide?.task.X === task.X ? guide.nullFit : nullFit(engine, penalty, kinked, limits);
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
    const { design, task, guide } = this;
    const { kept, givenColumns } = task;
    const own = kept
      ? gather(coefficients, inEachBlock(kept, givenColumns, design.outputs))
      : coefficients;
    this.last = { ...this.engine.startAt(design.coordinates(own)), isNear: true, solvedBy };
    guide?.resumeAt({ coefficients, solvedBy });
  }

  /** What `predict` needs, on the task's own columns. */
  linearModel({ primal }: Solution): LinearModel & { coefficients: Float64Array } {
    const { task, design, response } = this;
    const { labels } = response;
    const { target } = LOSSES[task.loss];
    const intercepts = interceptsAt(design, primal.z, response.shifts).map(({ value }) => value);
    return {
      loss: task.loss,
      coefficients: design.coefficients(primal.z),
      ...(target === "classes"
        ? { intercept: 0, intercepts, labels: [...labels] }
        : { intercept: intercepts[0] }),
      ...(target === "two classes" && { classes: [labels[0], labels[1]] }),
    };
  }

  /** A model as the user gets it, but for the deviations. */
  fit(lambda: number, options: SolveOptions): Omit<FitResult, "deviations"> {
    const { task, design, response } = this;
    const { lambdaMax } = this.nullFit;
    const solution = this.solve(lambda, options);
    const { summary, dual, loss } = answerAt(solution, design, response.shifts);
    const model = this.linearModel(solution);
    const { X, rows } = task;
    const parameter = LOSSES[task.loss].parameter?.name;
    return {
      ...model,
      ...(parameter && { [parameter]: task.parameter }),
      coefficients: widen(task, model.coefficients),
      ...{ lambda, lambdaMax, l1Ratio: task.terms.l1Ratio, ...summary },
      dual: rows
        ? scatter(dual, inEachBlock(rows, X.rows, design.outputs), design.outputs * X.rows)
        : dual,
      nonzeros: countNonzeros(model.coefficients),
      explained: this.explainedBy(loss),
    };
  }

  get deviations(): Float64Array {
    return widen(this.task, this.design.deviations);
  }

  /** Hands on the copies of columns. A later fit makes them again, and still starts warm. */
  release(): void {
    this.engine.release();
    this.guide?.release();
  }

  private start(lambda: number, penalty: Penalty, { x0, y0, ...options }: SolveOptions): Start {
    const { engine, design, task, guide, knownNullFit } = this;
    const { X, rows } = task;
    const { outputs } = design;
    const w = x0 === undefined ? x0 : readStart(x0, "x0", X, outputs);
    const dual = y0 === undefined ? y0 : readStart(y0, "y0", X, outputs);
    const y = dual && rows ? gather(dual, inEachBlock(rows, X.rows, outputs)) : dual;
    const from = (z: Float64Array, y?: Float64Array): Start => {
      if (penalty.value(z) === Infinity) penalty.prox(z, Number.EPSILON, z);
      const start = engine.startAt(z, y);
      return start.primal.loss < Infinity ? start : engine.nullStart;
    };
    if (guide && (guide.task.X === X || lambda < (knownNullFit?.lambdaMax ?? Infinity))) {
      const hasSameRows = guide.task.X === X;
      // The iterates of other rows are none of the user's.
      const found = guide.solve(
        lambda,
        hasSameRows
          ? { ...options, x0, y0 }
          : { ...options, stop: undefined, onProgress: undefined },
      );
      const z = design.coordinates(guide.design.coefficients(found.primal.z));
      return {
        ...from(z, hasSameRows ? found.y : undefined),
        isNear: true,
        solvedBy: found.solvedBy,
        work: found.course,
      };
    }
    const isEmpty = knownNullFit && lambda >= knownNullFit.lambdaMax && task.terms.l1Ratio > 0;
    if (w && !(isEmpty && penalty.blocks)) return from(design.coordinates(w), y);
    const start = (isEmpty ? undefined : this.last) ?? knownNullFit?.start ?? engine.nullStart;
    if (!penalty.blocks && penalty.value(start.primal.z) === Infinity)
      return from(start.primal.z.slice(), y);
    const isStale =
      lambda < PATH.newLambda * (this.last?.lambda ?? 0) && engine.loss.quadratic !== undefined;
    return isEmpty ? start : { ...start, y: y ?? start.y, isStale };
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
