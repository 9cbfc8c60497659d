import type { ConvexFunction } from "../convex-function.js";
import type { PerCoordinate } from "../parameters.js";
import { checkedOffset, translated } from "./shift-and-tilt.js";
import { fromSides, sidesOf } from "./sides.js";

/**
 * `f` moved so that its origin is at `center`. It turns a penalty into a loss on residuals.
 *
 * @formula f(x − center)
 * @conjugate f*(y) + ⟨center, y⟩
 */
export function translate(f: ConvexFunction, center: PerCoordinate): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  return fromSides(...translated(primal, dual, checkedOffset("center", center, primal)));
}
