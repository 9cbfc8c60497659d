import type { ConvexFunction } from "../convex-function.js";
import { dualBall } from "../domain.js";
import type { PerCoordinate } from "../parameters.js";
import { projectGroups, scaleIntoBalls, shrinkGroups, sumOfNorms } from "./group-kernels.js";
import { byGroup, checkedGroups, type GroupSizes } from "./groups.js";

/**
 * The ℓ2,1 norm, of the group lasso and of isotropic total variation. Groups are consecutive:
 * `groups` is the length of all of them or a list of lengths. `weight` is one number or one a group.
 *
 * @formula Σ weightₖ·‖group k of x‖₂
 * @conjugate 0 if every ‖group k of y‖₂ ≤ weightₖ
 * @example
 * prox(l21(2), [3, 4, 0.3, 0.4]); // Float64Array [2.4, 3.2, 0, 0]
 */
export function l21(groups: GroupSizes, weight: PerCoordinate = 1): ConvexFunction {
  const layout = checkedGroups(groups, "weight", weight);
  return {
    size: layout.size,
    value: (x) => sumOfNorms(layout, x),
    ...byGroup(layout, {
      prox: (v, steps, out) => shrinkGroups(layout, v, steps, out),
      conjugateProx: (v, _steps, out) => projectGroups(layout, v, out),
    }),
    ...dualBall(
      (y) => scaleIntoBalls(layout, y),
      () => layout.widest,
    ),
  };
}
