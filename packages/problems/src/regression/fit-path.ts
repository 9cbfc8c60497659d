import type { SolvedBy, SolveOptions, Status } from "@grpda/core";
import { Limits } from "@grpda/core/internal";
import { InputError, type MatrixLike } from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";
import { type Task, withTask } from "./data/task.js";
import { withDelta } from "./huber-delta.js";
import { GRID_NAMES, type GridOptions, isSaturated, lambdaGrid } from "./lambdas.js";
import type { FittedModel } from "./model.js";
import { Regression } from "./regression.js";

/** How a series of fits ended, and what they took together. */
export interface Totals {
  /** "optimal" if every fit was certified, and else the reason why one was not. */
  readonly status: Status;
  /** What solved the most fits, of those that were not optimal from the start. */
  readonly solvedBy: SolvedBy;
  readonly iterations: number;
  readonly products: number;
  readonly seconds: number;
}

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
    const { regression, models } = path;
    regression.release();
    const lambdas = Float64Array.from(models, ({ lambda }) => lambda);
    const { deviations, nullFit } = regression;
    return { lambdas, lambdaMax: nullFit.lambdaMax, models, deviations, ...path.totals() };
  });
}

/** A path under way, with one clock and one tally for its fits and those of its folds. */
export class Path {
  readonly limits: Limits;
  readonly regression: Regression;
  readonly lambdas: number[];
  readonly models: FittedModel[] = [];
  isSaturated = false;
  private readonly options: PathOptions;
  private readonly solvers = { iteration: 0, polishing: 0, presolve: 0, start: 0 };
  private status: Status = "optimal";

  constructor(task: Task, options: PathOptions) {
    if (options.onFit !== undefined && typeof options.onFit !== "function") {
      throw new InputError("onFit", `onFit must be a function, not ${show(options.onFit)}`);
    }
    const start = (["x0", "y0"] as const).find((name) => options[name] !== undefined);
    if (start)
      throw new InputError(start, `A path makes its own warm starts, and takes no ${start}`);
    this.options = options;
    this.limits = new Limits({ ...task.solver, maxIterations: Infinity });
    this.regression = new Regression(withDelta(task, this.limits), this.limits);
    this.lambdas = [...lambdaGrid(this.regression, options)];
  }

  /** Whether a fit ran out of time or was stopped, so that no more should start. */
  get isSpent(): boolean {
    return this.status === "time-limit" || this.status === "stopped";
  }

  get isOver(): boolean {
    return this.models.length === this.lambdas.length || this.isSaturated || this.isSpent;
  }

  /** Fits the next λ. */
  advance(options: SolveOptions = this.regression.task.solver): void {
    const { regression, models } = this;
    const { model } = regression.fit(this.lambdas[models.length], options);
    models.push(model);
    this.isSaturated = !this.options.lambdas && isSaturated(regression, models);
    this.count(model);
    this.report(models.length - 1, undefined, model.nonzeros);
  }

  count({ status, solvedBy }: Pick<Totals, "status" | "solvedBy">): void {
    this.solvers[solvedBy]++;
    if (!this.isSpent && status !== "optimal") this.status = status;
  }

  report(index: number, fold: number | undefined, nonzeros: number): void {
    const { lambdas, limits } = this;
    const [lambda, count] = [lambdas[index], lambdas.length];
    this.options.onFit?.({ lambda, index, count, fold, nonzeros, seconds: limits.seconds });
  }

  totals(): Totals {
    const { iteration, polishing } = this.solvers;
    const { iterations, products, seconds } = this.limits;
    const solvedBy = polishing > iteration ? "polishing" : iteration > 0 ? "iteration" : "start";
    return { status: this.status, solvedBy, iterations, products, seconds };
  }
}
