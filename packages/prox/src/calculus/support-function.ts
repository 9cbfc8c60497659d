import type { ConvexFunction } from "../convex-function.js";
import { conjugate } from "./conjugate.js";
import { sidesOfSet } from "./sides-of-set.js";

/**
 * The support function of a set, which is the conjugate of its indicator.
 *
 * @formula sup ⟨x, u⟩ over u in set
 * @conjugate 0 if y is in set
 */
export function supportFunction(set: ConvexFunction): ConvexFunction {
  sidesOfSet(set);
  return conjugate(set);
}
