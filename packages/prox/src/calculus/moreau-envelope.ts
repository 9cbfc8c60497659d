import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, POSITIVE } from "../parameters.js";
import { envelope } from "./regularised.js";
import { fromSides, sidesOf } from "./sides.js";

/**
 * A smooth version of `f` with the same minimisers. Its gradient is (1/smoothing)-Lipschitz.
 *
 * @formula min over u of f(u) + ‖x − u‖² / (2·smoothing)
 * @conjugate f*(y) + (smoothing/2)·‖y‖²
 */
export function moreauEnvelope(f: ConvexFunction, smoothing = 1): ConvexFunction {
  return fromSides(...envelope(...sidesOf(f), checkedNumber("smoothing", smoothing, POSITIVE)));
}
