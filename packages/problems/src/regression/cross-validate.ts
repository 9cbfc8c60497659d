import { DEFAULT_TOLERANCE } from "@grpda/core/internal";
import type { MatrixLike } from "@grpda/linalg";
import { checkChoice, checkNumber } from "@grpda/linalg/internal";
import { assignFolds } from "./assign-folds.js";
import type { Totals } from "./budget.js";
import { PATH_NAMES, Path, type PathOptions } from "./fit-path.js";
import type { FitResult, FittedModel } from "./model.js";
import { search } from "./search.js";
import { hasKinks } from "./target.js";
import { type Task, withTask } from "./task.js";

/** `timeLimit` covers the whole search, and `maxIterations` each fit. */
export interface CrossValidationOptions extends PathOptions {
  /** How many folds, or the fold of each row, from 0. Default 5. Classes are spread evenly. */
  readonly folds?: number | ArrayLike<number>;
  /** An integer that decides how the rows are dealt into folds. Default 0. */
  readonly seed?: number;
  /** The λ of `model`. Default "best". */
  readonly choose?: "best" | "one-standard-error";
  /**
   * The tolerance of the fits that only compare values of λ, while `tolerance` is that of `model`.
   * Default 1e-5; for the quantile and hinge losses 1e-3, or 1e-2 with a plain ℓ1 penalty.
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
  const names = [...PATH_NAMES, "folds", "seed", "choose", "searchTolerance"];
  return withTask(X, y, options, names, (task) => validate(task, options));
}

function validate(task: Task, options: CrossValidationOptions): CrossValidationResult {
  checkNumber(options.seed, "seed", "an integer", Number.isSafeInteger);
  checkChoice(options.choose, "choose", ["best", "one-standard-error"]);
  checkNumber(options.searchTolerance, "searchTolerance", "in (0, 1)", (v) => v > 0 && v < 1);
  const { seed = 0, choose = "best", tolerance = DEFAULT_TOLERANCE } = options;
  const { searchTolerance = Math.max(usualSearchTolerance(task), tolerance) } = options;
  const folds = assignFolds(options.folds, strataOf(task), seed);
  const path = new Path(task, options);
  const curve = search(path, folds, searchTolerance, options.lambdas === undefined);

  const { budget, regression, lambdas } = path;
  const { best, oneStandardError, meanLoss, standardError } = curve;
  const chosen = choose === "best" ? best : oneStandardError;
  const x0 = path.models[chosen].coefficients;
  const model = budget.count(regression.fit(lambdas[chosen], { ...budget.options(), x0 }));
  regression.release();
  return {
    model: regression.resultOf(model),
    lambdaBest: lambdas[best],
    lambdaOneStandardError: lambdas[oneStandardError],
    lambdaMax: model.lambdaMax,
    lambdas: lambdas.slice(0, meanLoss.length),
    meanLoss: Float64Array.from(meanLoss),
    standardError: Float64Array.from(standardError),
    explained: regression.explainedBy(meanLoss[chosen] * task.X.rows),
    models: path.models.slice(0, meanLoss.length).map((one) => regression.widened(one)),
    folds,
    ...budget.totals(),
  };
}

/**
 * Digits come cheap with Newton's method, but not where a loss has kinks. A linear program ends at
 * an exact vertex whatever its tolerance, which so bears only on those too degenerate for that.
 */
function usualSearchTolerance({ target, terms }: Task): number {
  if (!hasKinks(target.name)) return 1e-5;
  return terms.l1Ratio === 1 && !terms.groups ? 1e-2 : 1e-3;
}

function strataOf({ y, target }: Task): Float64Array {
  return target.classes ? y : y.map((value) => Number(target.name === "poisson" && value > 0));
}
