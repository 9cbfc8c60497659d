import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, NONNEGATIVE, type PerCoordinate } from "../parameters.js";
import { regularised } from "./regularised.js";
import { checkedOffset } from "./shift-and-tilt.js";
import { fromSides, sidesOf } from "./sides.js";

/**
 * `f` plus a quadratic, which makes it strongly convex and its conjugate smooth.
 *
 * @formula f(x) + (weight/2)·‖x − center‖²
 * @conjugate min over u of f*(u) + ⟨center, y − u⟩ + ‖y − u‖² / (2·weight)
 */
export function addQuadratic(
  f: ConvexFunction,
  weight: number,
  center: PerCoordinate = 0,
): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  const offset = checkedOffset("center", center, primal);
  if (checkedNumber("weight", weight, NONNEGATIVE) === 0) return f;
  return fromSides(...regularised(primal, dual, weight, offset));
}
