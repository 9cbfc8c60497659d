import type { SolveOptions } from "@grpda/core";
import { countNonzeros, dot } from "@grpda/linalg/internal";
import { columnStatistics } from "../design/column-statistics.js";
import { Design } from "../design/design.js";
import { widen } from "./empty-columns.js";
import type { Loss } from "./losses.js";
import type { FitResult, FittedModel } from "./model.js";
import { GeneralSolver, type Solver } from "./solver/general-solver.js";
import { isLasso, lassoSolver } from "./solver/lasso-adapter.js";
import type { Task, Training } from "./task.js";

/** A task that is ready to be solved at one λ after another, each warm from the last. */
export class Regression<Own extends Training = Task> {
  readonly task: Own;
  /** The population standard deviation of each column. */
  readonly deviations: Float64Array;
  /** The loss of the intercept alone. */
  private readonly nullLoss: number;
  private readonly loss: Loss;
  private readonly design: Design;
  private readonly solver: Solver;
  private readonly predictions: Float64Array;

  constructor(task: Own) {
    const { X, y, target, terms, hasIntercept } = task;
    this.task = task;
    this.predictions = new Float64Array(X.rows);
    this.design = new Design(X, hasIntercept);
    const { norms } = hasIntercept ? this.design : columnStatistics(X, true);
    this.deviations = norms.map((norm) => norm / Math.sqrt(X.rows));
    this.loss = target.lossOn(y);
    const level = hasIntercept ? this.loss.constant : 0;
    const isExact = hasIntercept && y.every((value) => value === y[0]);
    this.nullLoss = isExact ? 0 : this.loss.f.value(y.map(() => level));
    const scales = terms.standardize ? this.deviations : this.deviations.map(() => 1);
    this.solver = isLasso(task, this.design, scales)
      ? lassoSolver(task, this.design, scales)
      : new GeneralSolver(task, this.design, scales, this.loss, this.nullLoss);
  }

  get lambdaMax(): number {
    return this.solver.lambdaMax;
  }

  get ridgeMax(): number {
    return this.solver.ridgeMax ?? 0;
  }

  explainedBy(loss: number): number {
    return this.nullLoss > 0 ? 1 - loss / this.nullLoss : 0;
  }

  /** The model alone, which spares the search for λ_max. */
  solve(lambda: number, options: SolveOptions): Omit<FitResult, keyof Description> {
    const { summary, coefficients, level, dual } = this.solver.solve(lambda, options);
    const { target, hasIntercept } = this.task;
    const intercept = hasIntercept
      ? target.offset + level - dot(this.design.means, coefficients)
      : 0;
    return { ...target.describe(), coefficients, intercept, lambda, ...summary, dual };
  }

  fit(lambda: number, options: SolveOptions): Omit<FitResult, "deviations"> {
    const { lambdaMax, task } = this;
    const model = this.solve(lambda, options);
    const level = model.intercept - task.target.offset;
    const { predictions } = this;
    task.X.apply(model.coefficients, predictions);
    for (let i = 0; i < predictions.length; i++) predictions[i] += level;
    const loss = this.loss.f.value(predictions);
    return {
      ...model,
      lambdaMax,
      l1Ratio: task.terms.l1Ratio,
      nonzeros: countNonzeros(model.coefficients),
      explained: this.explainedBy(loss),
    };
  }

  /** A model with a coefficient for each column of the user's X. */
  widened<Model extends FittedModel>(model: Model): Model {
    return { ...model, coefficients: widen(this.task, model.coefficients) };
  }

  /** A model as `fit` returns it. */
  resultOf(model: Omit<FitResult, "deviations">): FitResult {
    return { ...this.widened(model), deviations: widen(this.task, this.deviations) };
  }

  /** Hands on the solver's copies of X. A later fit makes them again, and still starts warm. */
  release(): void {
    this.solver.release?.();
  }
}

type Description = Pick<
  FitResult,
  "lambdaMax" | "l1Ratio" | "nonzeros" | "explained" | "deviations"
>;
