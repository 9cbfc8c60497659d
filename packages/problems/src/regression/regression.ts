import type { SolveOptions } from "@grpda/core";
import { multiply } from "@grpda/linalg";
import { dot } from "@grpda/linalg/internal";
import { Design } from "../lasso/design.js";
import type { Loss } from "./losses.js";
import type { FitResult } from "./model.js";
import { GeneralSolver, type Solver } from "./solver/general-solver.js";
import { isLasso, lassoSolver } from "./solver/lasso-adapter.js";
import type { Task } from "./task.js";

/** A task that is ready to be solved at one λ after another, each warm from the last. */
export class Regression {
  readonly task: Task;
  /** The loss of the intercept alone. */
  private readonly nullLoss: number;
  private readonly loss: Loss;
  private readonly design: Design;
  private readonly deviations: Float64Array;
  private readonly solver: Solver;

  constructor(task: Task) {
    const { X, y, target, terms, hasIntercept } = task;
    const centred = new Design(X, true);
    this.task = task;
    this.design = hasIntercept ? centred : new Design(X, false);
    this.deviations = centred.norms.map((norm) => norm / Math.sqrt(X.rows));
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

  fit(lambda: number, options: SolveOptions): FitResult {
    const { lambdaMax, task } = this;
    const model = this.solve(lambda, options);
    const level = model.intercept - task.target.offset;
    const loss = this.loss.f.value(multiply(task.X, model.coefficients).map((eta) => eta + level));
    return {
      ...model,
      lambdaMax,
      l1Ratio: task.terms.l1Ratio,
      nonzeros: countNonzeros(model.coefficients),
      explained: this.explainedBy(loss),
      deviations: this.deviations.slice(),
    };
  }
}

type Description = Pick<
  FitResult,
  "lambdaMax" | "l1Ratio" | "nonzeros" | "explained" | "deviations"
>;

export function countNonzeros(values: Float64Array): number {
  let count = 0;
  for (let j = 0; j < values.length; j++) if (values[j] !== 0) count++;
  return count;
}
