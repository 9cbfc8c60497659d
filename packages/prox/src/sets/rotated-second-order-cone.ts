import type { ConvexFunction } from "../convex-function.js";
import { checkLeastLength } from "../parameters.js";
import { selfDualCone } from "./cone.js";
import { projectOntoSecondOrderCone } from "./second-order-cone.js";

/**
 * The rotated second-order cone, for vectors of at least two entries.
 *
 * @formula 0 if ‖(x₃, …, xₙ)‖₂² ≤ 2·x₁·x₂ and x₁, x₂ ≥ 0
 * @conjugate 0 if −y is in the cone
 */
export function rotatedSecondOrderCone(): ConvexFunction {
  return selfDualCone((v, out) => {
    checkLeastLength(v, 2);
    out.set(v);
    reflect(out);
    projectOntoSecondOrderCone(out, out);
    reflect(out);
  });
}

/** The reflection that swaps this cone and the plain one. */
function reflect(x: Float64Array): void {
  const first = x[0];
  x[0] = Math.SQRT1_2 * (first + x[1]);
  x[1] = Math.SQRT1_2 * (first - x[1]);
}
