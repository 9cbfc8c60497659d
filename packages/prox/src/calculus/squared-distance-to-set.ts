import type { ConvexFunction } from "../convex-function.js";
import { checkedNumber, POSITIVE } from "../parameters.js";
import { envelope } from "./regularised.js";
import { fromSides } from "./sides.js";
import { sidesOfSet } from "./sides-of-set.js";

/**
 * Half the squared Euclidean distance to a set.
 *
 * @formula (weight/2)·dist(x, set)²
 * @conjugate set*(y) + ‖y‖² / (2·weight)
 */
export function squaredDistanceToSet(set: ConvexFunction, weight = 1): ConvexFunction {
  const [primal, dual] = sidesOfSet(set);
  checkedNumber("weight", weight, POSITIVE);
  // The envelope asks for the value at projections only.
  return fromSides(...envelope({ ...primal, value: () => 0 }, dual, 1 / weight));
}
