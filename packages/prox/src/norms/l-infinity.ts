import { conjugate } from "../calculus/conjugate.js";
import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, NONNEGATIVE } from "../parameters.js";
import { l1Ball } from "../sets/l1-ball.js";

/**
 * The ℓ∞ norm.
 *
 * @formula weight·max |xᵢ|
 * @conjugate 0 if ‖y‖₁ ≤ weight
 */
export function lInfinity(weight = 1): ConvexFunction {
  return conjugate(l1Ball(checkedNumber("weight", weight, NONNEGATIVE)));
}
