import type { SolveOptions } from "@grpda/core";
import { InputError, type MatrixLike } from "@grpda/linalg";
import { countNonzeros, show } from "@grpda/linalg/internal";
import { Budget, type Totals } from "./budget.js";
import { condense, isWorthCondensing } from "./condense.js";
import { widen } from "./empty-columns.js";
import { GRID_NAMES, type GridOptions, isSaturated, lambdaGrid } from "./lambdas.js";
import type { FittedModel } from "./model.js";
import { Regression } from "./regression.js";
import { type Task, withTask } from "./task.js";

/** One fit of many has ended. */
export interface PathProgress {
  readonly lambda: number;
  /** The place of λ on the path, from 0. */
  readonly index: number;
  /** The most values that the path will have. */
  readonly count: number;
  /** The fold that was held out, from 0. Undefined for a fit to all the rows. */
  readonly fold: number | undefined;
  readonly nonzeros: number;
  readonly seconds: number;
}

/** `timeLimit` covers the whole path, and `maxIterations` each fit. */
export interface PathOptions extends GridOptions {
  /** Called after each fit. */
  readonly onFit?: (progress: PathProgress) => void;
}

export interface PathResult extends Totals {
  /** The values of λ that were fitted, largest first. */
  readonly lambdas: Float64Array;
  readonly lambdaMax: number;
  /** One for each λ, with its own certificate. */
  readonly models: FittedModel[];
  /** The population standard deviation of each column. Times a coefficient, it is an effect. */
  readonly deviations: Float64Array;
}

export const PATH_NAMES: readonly string[] = [...GRID_NAMES, "onFit"];

/**
 * `fit` at one λ after another, from λ_max down, each warm from the last.
 *
 * @example
 * const { lambdas, models } = fitPath([[1, 0], [2, 1], [3, 0]], [2, 4, 7], { lambdaCount: 10 });
 */
export function fitPath(
  X: MatrixLike,
  y: ArrayLike<number>,
  options: PathOptions = {},
): PathResult {
  return withTask(X, y, options, PATH_NAMES, (task) => {
    const path = new Path(task, options);
    while (!path.isOver) path.advance();
    const { budget, regression } = path;
    const models = path.models.map((model) => regression.widened(model));
    const deviations = widen(task, regression.deviations);
    const lambdas = path.lambdas.slice(0, models.length);
    regression.release();
    return { lambdas, lambdaMax: regression.lambdaMax, models, deviations, ...budget.totals() };
  });
}

/** A path under way. */
export class Path {
  readonly budget: Budget;
  readonly regression: Regression;
  readonly lambdas: Float64Array;
  readonly models: FittedModel[] = [];
  private readonly options: PathOptions;
  /** A few rows that stand for all, whose fits leave the real ones only to be certified. */
  private readonly guide: Regression | undefined;
  private isSaturated = false;

  constructor(task: Task, options: PathOptions) {
    if (options.onFit !== undefined && typeof options.onFit !== "function") {
      throw new InputError("onFit", `onFit must be a function, not ${show(options.onFit)}`);
    }
    const start = (["x0", "y0"] as const).find((name) => options[name] !== undefined);
    if (start)
      throw new InputError(start, `A path makes its own warm starts, and takes no ${start}`);
    this.options = options;
    this.budget = new Budget(task.solver);
    this.regression = new Regression(task);
    this.lambdas = lambdaGrid(this.regression, options);
    if (isWorthCondensing(task, 1)) this.guide = new Regression(condense(task, [...task.y.keys()]));
  }

  get isOver(): boolean {
    return this.models.length === this.lambdas.length || this.isSaturated || this.budget.isSpent;
  }

  /** Fits the next λ. */
  advance(overrides: SolveOptions = {}): void {
    const { budget, regression, models } = this;
    const index = models.length;
    const lambda = this.lambdas[index];
    const x0 = this.guess(lambda);
    const fit = regression.fit(lambda, { ...budget.options(), ...overrides, x0 });
    const { dual: _dual, ...model } = budget.count(fit);
    models.push(model);
    this.isSaturated =
      !this.options.lambdas &&
      isSaturated(regression.task, models, countNonzeros(regression.deviations));
    this.report(index, undefined, model.nonzeros);
  }

  /** The coefficients at λ by the condensed rows. */
  private guess(lambda: number): Float64Array | undefined {
    const { guide, budget, regression } = this;
    if (!guide || lambda >= regression.lambdaMax) return undefined;
    const share = guide.task.X.rows / regression.task.X.rows;
    return budget.count(guide.solve(lambda * share, budget.options())).coefficients;
  }

  report(index: number, fold: number | undefined, nonzeros: number): void {
    const { lambdas, budget } = this;
    const count = lambdas.length;
    this.options.onFit?.({
      lambda: lambdas[index],
      index,
      count,
      fold,
      nonzeros,
      seconds: budget.seconds,
    });
  }
}
