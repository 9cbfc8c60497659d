import { Limits } from "@grpda/core/internal";
import { InputError, type MatrixLike } from "@grpda/linalg";
import { checkNumber } from "@grpda/linalg/internal";
import { type Task, withTask } from "./data/task.js";
import { withDelta } from "./huber-delta.js";
import type { FitResult } from "./model.js";
import type { RegressionOptions } from "./options.js";
import { Regression } from "./regression.js";

/** One of `lambda` and `lambdaRatio` is needed. `x0` is coefficients, and `y0` a fit's `dual`. */
export interface FitOptions extends RegressionOptions {
  /** λ, which multiplies the penalty beside a loss that is summed over the rows. */
  readonly lambda?: number;
  /** λ / λ_max. */
  readonly lambdaRatio?: number;
}

/**
 * Fits a penalised linear model, and certifies it by a duality gap.
 *
 * With uⱼ the coefficient wⱼ times its column's standard deviation, and α = l1Ratio, it minimises
 * Σᵢ sampleWeightsᵢ·loss(yᵢ, xᵢᵀw + intercept + offsetᵢ) + λ·Σⱼ weightsⱼ·(α·|uⱼ| + (1 − α)·uⱼ²/2).
 * A group G has √|G|·‖u_G‖ in place of its |uⱼ|.
 *
 * @example
 * const { coefficients, intercept } = fit([[1, 0], [2, 1], [3, 0]], [2, 4, 6], { lambdaRatio: 0.1 });
 */
export function fit(X: MatrixLike, y: ArrayLike<number>, options: FitOptions = {}): FitResult {
  return withTask(X, y, options, ["lambda", "lambdaRatio"], (task) => fitOnce(task, options));
}

function fitOnce(task: Task, options: FitOptions): FitResult {
  const limits = new Limits({ ...task.solver, maxIterations: Infinity });
  const { lambda, lambdaRatio } = options;
  for (const name of ["lambda", "lambdaRatio"] as const) {
    checkNumber(options[name], name, "finite and at least 0", (v) => v >= 0 && v < Infinity);
  }
  if (lambda !== undefined && lambdaRatio !== undefined) {
    throw new InputError("lambdaRatio", "Give lambda or lambdaRatio, not both");
  }
  if (lambda === undefined && lambdaRatio === undefined) {
    throw new InputError("lambda", "Give lambda or lambdaRatio, or let crossValidate choose");
  }
  const regression = new Regression(withDelta(task, limits), limits);
  const { lambdaMax } = regression.nullFit;
  const chosen = lambda ?? (lambdaRatio ?? 0) * lambdaMax;
  if (chosen === Infinity) {
    throw new InputError("lambdaRatio", `lambdaRatio is ${lambdaRatio}, which makes λ too large`);
  }
  const model = regression.result(chosen, task.solver);
  regression.release();
  return { ...model, products: limits.products, seconds: limits.seconds };
}
