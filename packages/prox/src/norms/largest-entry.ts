import { conjugate } from "../calculus/conjugate.js";
import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, POSITIVE } from "../parameters.js";
import { simplex } from "../sets/simplex.js";

/**
 * The largest entry.
 *
 * @formula weight·max xᵢ
 * @conjugate 0 if y ≥ 0 and Σ yᵢ = weight
 */
export function largestEntry(weight = 1): ConvexFunction {
  return conjugate(simplex(checkedNumber("weight", weight, POSITIVE)));
}
