import type { ConvexFunction } from "../convex-function.js";
import { squaredDistance } from "../losses/squared-distance.js";
import type { PerCoordinate } from "../parameters.js";

/**
 * Half the squared Euclidean norm: the ridge penalty.
 *
 * @formula ½ Σ weightᵢ·xᵢ²
 * @conjugate Σ yᵢ² / (2·weightᵢ)
 */
export function squaredL2(weight: PerCoordinate = 1): ConvexFunction {
  return squaredDistance(0, weight);
}
