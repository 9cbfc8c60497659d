import { conjugate } from "../calculus/conjugate.js";
import type { ConvexFunction } from "../convex-function.js";
import {
  at,
  checkedNumber,
  commonSize,
  mapCoordinates,
  NONNEGATIVE,
  type PerCoordinate,
  perCoordinate,
} from "../parameters.js";
import { box } from "../sets/box.js";

/**
 * The pinball loss of quantile regression, on residuals target − prediction. As a function of
 * predictions, the loss that fits the quantile q of targets b is `translate(pinball(1 - q), b)`.
 *
 * @formula Σ weightᵢ·max(quantile·xᵢ, (quantile − 1)·xᵢ)
 * @conjugate 0 if every quantile − 1 ≤ yᵢ / weightᵢ ≤ quantile
 */
export function pinball(quantile = 0.5, weight: PerCoordinate = 1): ConvexFunction {
  checkedNumber("quantile", quantile, ["from 0 to 1", (t) => t >= 0 && t <= 1]);
  const w = perCoordinate("weight", weight, NONNEGATIVE);
  const weighted = (slope: number): PerCoordinate =>
    mapCoordinates(commonSize({ weight }), (i) => slope * at(w, i));
  return conjugate(box(weighted(quantile - 1), weighted(quantile)));
}
