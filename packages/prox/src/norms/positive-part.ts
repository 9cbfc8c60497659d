import type { ConvexFunction } from "../convex-function.js";
import { pinball } from "../losses/pinball.js";
import type { PerCoordinate } from "../parameters.js";

/**
 * The sum of the positive parts: an exact penalty for x ≤ 0.
 *
 * @formula Σ weightᵢ·max(xᵢ, 0)
 * @conjugate 0 if every 0 ≤ yᵢ ≤ weightᵢ
 */
export function positivePart(weight: PerCoordinate = 1): ConvexFunction {
  return pinball(1, weight);
}
