import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, POSITIVE } from "../parameters.js";
import { fromSides, sidesOf } from "./sides.js";
import { multiplied, STRETCH, stretched } from "./stretch.js";

/**
 * `f` times a positive number.
 *
 * @formula factor·f(x)
 * @conjugate factor·f*(y / factor)
 */
export function scale(f: ConvexFunction, factor: number): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  checkedNumber("factor", factor, POSITIVE);
  if (checkedNumber("factor", factor, STRETCH) === 1) return f;
  return fromSides(multiplied(primal, factor), multiplied(stretched(dual, 1 / factor), factor));
}
