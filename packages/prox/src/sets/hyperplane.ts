import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, FINITE } from "../parameters.js";
import { slab } from "./slab.js";

/**
 * A hyperplane with normal `a`.
 *
 * @formula 0 if ⟨a, x⟩ = b
 * @conjugate λ·b if y = λ·a
 */
export function hyperplane(a: ArrayLike<number>, b = 0): ConvexFunction {
  return slab(a, checkedNumber("b", b, FINITE), b);
}
