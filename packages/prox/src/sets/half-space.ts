import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, FINITE } from "../parameters.js";
import { slab } from "./slab.js";

/**
 * A half-space with outward normal `a`.
 *
 * @formula 0 if ⟨a, x⟩ ≤ b
 * @conjugate λ·b if y = λ·a with λ ≥ 0
 */
export function halfSpace(a: ArrayLike<number>, b = 0): ConvexFunction {
  return slab(a, -Infinity, checkedNumber("b", b, FINITE));
}
