import { conjugate } from "../calculus/conjugate.js";
import type { ConvexFunction } from "../convex-function.js";
import { COUNT, checkedNumber, POSITIVE } from "../parameters.js";
import { cappedSimplex } from "../sets/capped-simplex.js";

/**
 * The sum of the `k` largest entries. x must have at least `k`.
 *
 * @formula weight·(the sum of the k largest xᵢ)
 * @conjugate 0 if 0 ≤ y ≤ weight and Σ yᵢ = k·weight
 */
export function sumOfLargest(k: number, weight = 1): ConvexFunction {
  checkedNumber("k", k, COUNT);
  checkedNumber("weight", weight, POSITIVE);
  return conjugate(cappedSimplex(k * weight, weight));
}
