import { conjugate } from "../calculus/conjugate.js";
import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, NONNEGATIVE } from "../parameters.js";
import { l2Ball } from "../sets/l2-ball.js";

/**
 * The Euclidean norm.
 *
 * @formula weight·‖x‖₂
 * @conjugate 0 if ‖y‖₂ ≤ weight
 */
export function l2(weight = 1): ConvexFunction {
  return conjugate(l2Ball(checkedNumber("weight", weight, NONNEGATIVE)));
}
