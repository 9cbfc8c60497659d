import type { ConvexFunction } from "../convex-function.js";
import type { PerCoordinate } from "../parameters.js";
import { checkedOffset, translated } from "./shift-and-tilt.js";
import { fromSides, sidesOf } from "./sides.js";

/**
 * `f` plus a linear term.
 *
 * @formula f(x) + ⟨slope, x⟩
 * @conjugate f*(y − slope)
 */
export function addLinear(f: ConvexFunction, slope: PerCoordinate): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  const [shifted, tilted] = translated(dual, primal, checkedOffset("slope", slope, primal));
  return fromSides(tilted, shifted);
}
