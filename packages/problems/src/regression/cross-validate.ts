import { InputError, type MatrixLike } from "@grpda/linalg";
import { checkChoice, checkNumber, show } from "@grpda/linalg/internal";
import { type Task, withTask } from "./data/task.js";
import { PATH_NAMES, Path, type PathOptions, type Totals } from "./fit-path.js";
import { LOSSES } from "./losses/table.js";
import type { FitResult, FittedModel } from "./model.js";
import { assignFolds, FOLD_NAMES, type FoldOptions } from "./validation/assign-folds.js";
import { foldsOf, type Prepare } from "./validation/fold.js";
import { classification } from "./validation/scores.js";
import { search } from "./validation/search.js";

/** `timeLimit` covers the whole search, and `maxIterations` each fit. */
export interface CrossValidationOptions extends PathOptions, FoldOptions {
  /**
   * Makes the X of a fold, with all the rows and columns of X, from what it learns on the training rows
   * alone: gaps filled with their means, say. So no row that is held out informs its own fit.
   */
  readonly prepare?: Prepare;
  /** The λ of `model`. Default "best". */
  readonly choose?: "best" | "one-standard-error";
  /**
   * The tolerance of the fits that only compare values of λ, while `tolerance` is that of `model`.
   * Default 1e-5, or 1e-3 in the folds of a large smooth fit other than least squares; for the quantile and hinge losses 1e-3, or 1e-2 with a plain ℓ1 penalty.
   */
  readonly searchTolerance?: number;
}

export interface CrossValidationResult extends Totals {
  /** The fit to all the rows at the chosen λ. */
  readonly model: FitResult;
  /** The λ with the least `meanLoss`. */
  readonly lambdaBest: number;
  /** The largest λ whose `meanLoss` is within one standard error of the least. */
  readonly lambdaOneStandardError: number;
  readonly lambdaMax: number;
  /** The values of λ that were tried, largest first. */
  readonly lambdas: Float64Array;
  /** At each λ, the mean loss of a row that was held out. For squared loss, half the mean squared error. */
  readonly meanLoss: Float64Array;
  readonly standardError: Float64Array;
  /** Like `model.explained`, but on the rows held out. */
  readonly explained: number;
  /** At each λ, the fit to all the rows, to `searchTolerance`. */
  readonly models: FittedModel[];
  /** The fold of each row. */
  readonly folds: Int32Array;
  /**
   * Each row's predictor η at the chosen λ, from the fold that held it out, or NaN if none did. For
   * the multinomial loss, row by row with an entry for each class.
   */
  readonly heldOut: Float64Array;
  /** For a classifier: the share of the rows held out that got their own class, by `sampleWeights`. */
  readonly accuracy?: number;
  /** For two classes: the area under the ROC curve of `heldOut`. */
  readonly auc?: number;
  /** Whether `meanLoss` was still falling clearly at the last λ, so that a smaller one might do better. */
  readonly isStillFalling: boolean;
}

/**
 * Chooses λ by k-fold cross-validation along a path, and fits all the rows at that λ.
 *
 * @example
 * const { model, lambdaBest } = crossValidate(X, y, { loss: "logistic", seed: 1 });
 */
export function crossValidate(
  X: MatrixLike,
  y: ArrayLike<number>,
  options: CrossValidationOptions = {},
): CrossValidationResult {
  const names = [...PATH_NAMES, ...FOLD_NAMES, "prepare", "choose", "searchTolerance"];
  return withTask(X, y, options, names, (task) => validate(task, options));
}

function validate(task: Task, options: CrossValidationOptions): CrossValidationResult {
  const { choose = "best", prepare } = options;
  checkChoice(options.choose, "choose", ["best", "one-standard-error"]);
  checkNumber(options.searchTolerance, "searchTolerance", "in (0, 1)", (v) => v > 0 && v < 1);
  if (prepare !== undefined && typeof prepare !== "function") {
    throw new InputError("prepare", `prepare must be a function, not ${show(prepare)}`);
  }
  const assigned = assignFolds(options, strataOf(task));
  const path = new Path(task, options);
  const { regression, lambdas, models } = path;
  const folds = foldsOf(regression, path.limits, assigned, options);
  const curve = search(path, folds, options);

  const { best, oneStandardError, meanLoss, standardError } = curve;
  const chosen = choose === "best" ? best : oneStandardError;
  regression.resumeAt(models[chosen]);
  const model = regression.result(lambdas[chosen], task.solver);
  path.count(model);
  regression.release();
  const heldOut = new Float64Array(task.X.rows * regression.design.outputs).fill(Number.NaN);
  for (const fold of folds) fold.finish(chosen, heldOut);
  return {
    model,
    lambdaBest: lambdas[best],
    lambdaOneStandardError: lambdas[oneStandardError],
    lambdaMax: model.lambdaMax,
    lambdas: Float64Array.from(lambdas.slice(0, meanLoss.length)),
    meanLoss: Float64Array.from(meanLoss),
    standardError: Float64Array.from(standardError),
    explained: regression.explainedBy(meanLoss[chosen] * regression.totalWeight),
    models: models.slice(0, meanLoss.length),
    folds: assigned,
    heldOut,
    isStillFalling: curve.isFalling,
    ...classification(regression, heldOut),
    ...path.totals(),
  };
}

/** Classes, zero counts and rows of no weight are each spread evenly. */
function strataOf({ y, loss, weights }: Task): Float64Array {
  const { target } = LOSSES[loss];
  const stratumOf = (value: number): number =>
    target.endsWith("classes") ? value : Number(target === "at least 0" && value > 0);
  return y.map((value, i) => (weights[i] > 0 ? stratumOf(value) : Number.MAX_VALUE));
}
