import type { ConvexFunction } from "../convex-function.js";
import { checkLength, NONNEGATIVE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { regularised } from "./regularised.js";
import { regularisedEach } from "./regularised-each.js";
import { checkedOffset } from "./shift-and-tilt.js";
import { fromSides, sidesOf } from "./sides.js";

/**
 * `f` plus a quadratic, which makes it strongly convex and its conjugate smooth. `weight` is a
 * number or, if `f` is separable, one for each coordinate.
 *
 * @formula f(x) + (weight/2)·‖x − center‖²
 * @conjugate min over u of f*(u) + ⟨center, y − u⟩ + ‖y − u‖² / (2·weight)
 */
export function addQuadratic(
  f: ConvexFunction,
  weight: PerCoordinate,
  center: PerCoordinate = 0,
): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  const offset = checkedOffset("center", center, primal);
  const w = perCoordinate("weight", weight, NONNEGATIVE);
  if (typeof weight === "number") {
    return weight === 0 ? f : fromSides(...regularised(primal, dual, weight, offset));
  }
  checkLength("weight", w.length, offset.size);
  const isUniform = w[0] > 0 && w.every((entry) => entry === w[0]);
  if (isUniform)
    return fromSides(...regularised(primal, dual, w[0], { ...offset, size: w.length }));
  return fromSides(...regularisedEach(primal, dual, w, offset.entries));
}
