import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, POSITIVE } from "../parameters.js";
import { fromSides, sidesOf } from "./sides.js";
import { multiplied, stretched } from "./stretch.js";

/**
 * `f` times a positive number.
 *
 * @formula factor·f(x)
 * @conjugate factor·f*(y / factor)
 */
export function scale(f: ConvexFunction, factor: number): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  if (checkedNumber("factor", factor, POSITIVE) === 1) return f;
  return fromSides(multiplied(primal, factor), multiplied(stretched(dual, 1 / factor), factor));
}
