import { conjugate } from "../calculus/conjugate.js";
import type { ConvexFunction } from "../convex-function.js";
import { l1 } from "../norms/l1.js";
import { NONNEGATIVE, type PerCoordinate, perCoordinate } from "../parameters.js";

/**
 * The ℓ∞ ball, with one radius or one for each coordinate.
 *
 * @formula 0 if every |xᵢ| ≤ radiusᵢ
 * @conjugate Σ radiusᵢ·|yᵢ|
 */
export function lInfinityBall(radius: PerCoordinate = 1): ConvexFunction {
  perCoordinate("radius", radius, NONNEGATIVE);
  return conjugate(l1(radius));
}
