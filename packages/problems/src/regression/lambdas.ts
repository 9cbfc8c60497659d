import { InputError } from "@grpda/linalg";
import { checkNumber, countNonzeros, toVector } from "@grpda/linalg/internal";
import type { FittedModel } from "./model.js";
import type { RegressionOptions } from "./options.js";
import type { Regression } from "./regression.js";
import { PATH } from "./tuning.js";

export interface GridOptions extends RegressionOptions {
  /** The values of λ, largest first. Every one is fitted. By default they are made from λ_max. */
  readonly lambdas?: ArrayLike<number>;
  /** How many values to space evenly on a log scale. Default 50. The path may end before the last. */
  readonly lambdaCount?: number;
  /** The last λ / λ_max. Default 1e-4, or 1e-2 with no more rows than columns; less with ridge. */
  readonly minLambdaRatio?: number;
}

export const GRID_NAMES = ["lambdas", "lambdaCount", "minLambdaRatio"] as const;
const MAX_COUNT = 10_000;

/** The values of λ that the options ask for, largest first. */
export function lambdaGrid(regression: Regression, options: GridOptions): Float64Array {
  if (options.lambdas !== undefined) return givenLambdas(options);
  const isCount = (v: number): boolean => Number.isInteger(v) && v >= 1 && v <= MAX_COUNT;
  checkNumber(options.lambdaCount, "lambdaCount", `a whole number from 1 to ${MAX_COUNT}`, isCount);
  checkNumber(options.minLambdaRatio, "minLambdaRatio", "in (0, 1)", (v) => v > 0 && v < 1);
  const { lambdaMax } = regression.nullFit;
  const { lambdaCount = 50, minLambdaRatio = usualRatio(regression) } = options;
  const grid = new Float64Array(lambdaMax > 0 ? lambdaCount : 1);
  return grid.map((_, k) => lambdaMax * minLambdaRatio ** (k && k / (lambdaCount - 1)));
}

/**
 * Low enough for each part of the penalty to fade. The ℓ1 part grows with the units of y and the
 * ridge part with their square, so on prices an elastic net must go far lower than a lasso.
 */
function usualRatio({ task, design, nullFit }: Regression): number {
  const { lambdaMax, ridgeMax } = nullFit;
  const ofLasso = design.rows > task.givenColumns ? 1e-4 : 1e-2;
  return ridgeMax > 0 ? Math.min(ofLasso, 1e-7 * (ridgeMax / lambdaMax)) : ofLasso;
}

function givenLambdas(options: GridOptions): Float64Array {
  const other = GRID_NAMES.slice(1).find((name) => options[name] !== undefined);
  if (other) throw new InputError(other, `Give lambdas or ${other}, not both`);
  const lambdas = toVector(options.lambdas as ArrayLike<number>, "lambdas");
  if (lambdas.length === 0) throw new InputError("lambdas", "lambdas is empty");
  const k = lambdas.findIndex((lambda, k) => lambda < 0 || lambda >= lambdas[k - 1]);
  if (k < 0) return lambdas;
  const need = lambdas[k] < 0 ? "at least 0" : `below lambdas[${k - 1}]: give the largest first`;
  throw new InputError("lambdas", `lambdas[${k}] is ${lambdas[k]}, but must be ${need}`);
}

/** Whether a smaller λ could add nothing to a path. */
export function isSaturated(
  { design, response }: Regression,
  path: readonly FittedModel[],
): boolean {
  const [before, last] = path.slice(-2);
  if (!last) return false;
  const canInterpolate = response.labels.length > 0 || 2 * last.nonzeros >= design.rows;
  if (canInterpolate && last.explained >= PATH.allExplained) return true;
  const varying = countNonzeros(design.deviations) * (design.outputs - 1 || 1);
  const isFull =
    last.nonzeros >= varying && last.lambda < 1e-2 * last.lambdaMax && last.explained > 0;
  const gain = last.explained - before.explained;
  // A piecewise linear loss has a path of steps, on which no gain means nothing.
  return isFull && !response.loss.kinks && gain <= PATH.noGain * (1 - last.explained);
}
