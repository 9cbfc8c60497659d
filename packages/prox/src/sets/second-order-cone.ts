import type { ConvexFunction } from "../convex-function.js";
import { norm, rescale } from "../numerics/vectors.js";
import { selfDualCone } from "./cone.js";

/**
 * The second-order cone, in which the first entry bounds the length of the rest.
 *
 * @formula 0 if ‖(x₂, …, xₙ)‖₂ ≤ x₁
 * @conjugate 0 if −y is in the cone
 */
export function secondOrderCone(): ConvexFunction {
  return selfDualCone(projectOntoSecondOrderCone);
}

export function projectOntoSecondOrderCone(v: Float64Array, out: Float64Array): void {
  const length = norm(v, 1);
  if (length <= v[0]) out.set(v);
  else if (length <= -v[0]) out.fill(0);
  else {
    const height = (v[0] + length) / 2;
    rescale(out, height / length, v);
    out[0] = height;
  }
}
