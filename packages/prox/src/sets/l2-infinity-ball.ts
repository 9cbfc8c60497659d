import { conjugate } from "../calculus/conjugate.js";
import type { ConvexFunction } from "../convex-function.js";
import { checkedGroups, type GroupSizes } from "../norms/groups.js";
import { l21 } from "../norms/l21.js";
import type { PerCoordinate } from "../parameters.js";

/**
 * The ℓ2,∞ ball: a Euclidean ball for each group. `groups` is as for `l21`.
 *
 * @formula 0 if every ‖group k of x‖₂ ≤ radiusₖ
 * @conjugate Σ radiusₖ·‖group k of y‖₂
 */
export function l2InfinityBall(groups: GroupSizes, radius: PerCoordinate = 1): ConvexFunction {
  checkedGroups(groups, "radius", radius);
  return conjugate(l21(groups, radius));
}
