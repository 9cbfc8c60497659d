import type { ConvexFunction } from "../convex-function.js";
import { box } from "./box.js";

/**
 * The nonnegative orthant.
 *
 * @formula 0 if every xᵢ ≥ 0
 * @conjugate 0 if every yᵢ ≤ 0
 */
export function nonnegative(): ConvexFunction {
  return box(0, Infinity);
}
