import { conjugate } from "../calculus/conjugate.js";
import type { ConvexFunction } from "../convex-function.js";
import { FINITE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { point } from "../sets/point.js";

/**
 * A linear function.
 *
 * @formula ⟨c, x⟩
 * @conjugate 0 if y = c
 */
export function linear(c: PerCoordinate): ConvexFunction {
  perCoordinate("c", c, FINITE);
  return conjugate(point(c));
}
