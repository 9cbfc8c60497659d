import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, checkFunction, POSITIVE } from "../parameters.js";
import { STRETCH, scaled } from "./stretch.js";

/**
 * `f` times a positive number.
 *
 * @formula factor·f(x)
 * @conjugate factor·f*(y / factor)
 */
export function scale(f: ConvexFunction, factor: number): ConvexFunction {
  checkFunction("f", f);
  checkedNumber("factor", factor, POSITIVE);
  if (checkedNumber("factor", factor, STRETCH) === 1) return f;
  return scaled(f, factor);
}
