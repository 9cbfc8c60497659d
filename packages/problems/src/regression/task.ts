import type { SolveOptions } from "@grpda/core";
import { type MatrixLike, toOperator } from "@grpda/linalg";
import { oneForEach, release, toVector } from "@grpda/linalg/internal";
import type { SomeRows } from "../design/some-rows.js";
import { type Stored, toStored } from "../stored.js";
import { withoutEmptyColumns } from "./empty-columns.js";
import { checkMagnitudes } from "./magnitudes.js";
import { checkRegressionOptions, type RegressionOptions } from "./options.js";
import { type PenaltyTerms, readPenalty } from "./penalty-terms.js";
import { Target } from "./target.js";

/** A regression's data and settings, checked. A fold is the same task with fewer rows. */
export interface Task<Matrix = Stored> {
  readonly X: Matrix;
  readonly y: Float64Array;
  readonly target: Target;
  readonly terms: PenaltyTerms;
  readonly hasIntercept: boolean;
  readonly solver: SolveOptions;
  /** How many columns the user's X has, and which of them this X keeps, if not all. */
  readonly givenColumns: number;
  readonly kept?: readonly number[];
}

/** A task whose X may be a view of some rows. */
export type Training = Task<Stored | SomeRows>;

/**
 * Checks a task and gives it to `work`, which must not keep X: a copy made here is then released.
 *
 * @param ownNames The further options that the caller takes, and checks itself.
 */
export function withTask<Result>(
  matrix: MatrixLike,
  targets: ArrayLike<number>,
  options: RegressionOptions,
  ownNames: readonly string[],
  work: (task: Task) => Result,
): Result {
  const solver = checkRegressionOptions(options, ownNames);
  const X = toStored(toOperator(matrix, "X"), "X");
  const y = toVector(targets, "y", oneForEach("rows", X, "X"));
  checkMagnitudes(X, y);
  const target = new Target(y, options);
  const terms = readPenalty(options, X);
  const hasIntercept = options.intercept ?? true;
  const givenColumns = X.columns;
  const task = withoutEmptyColumns({ X, y, target, terms, hasIntercept, solver, givenColumns });
  const result = work({ ...task, X: task.X.withThreads(solver.threads ?? X.threads) });
  if (task.X !== X) release(task.X);
  if (X !== matrix) release(X);
  return result;
}
