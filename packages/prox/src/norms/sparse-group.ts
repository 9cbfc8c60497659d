import type { ConvexFunction } from "../convex-function.js";
import { dualBall } from "../domain.js";
import { clamp, ramp, shrink } from "../numerics/scalars.js";
import { maxNorm } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { at, checkedNumber, NONNEGATIVE, type PerCoordinate } from "../parameters.js";
import { projectGroups, shrinkGroups, sumOfNorms } from "./group-kernels.js";
import {
  byGroup,
  checkedGroups,
  type GroupSizes,
  type Groups,
  groupedLength,
  widthOf,
} from "./groups.js";
import { l1 } from "./l1.js";

/** Newton's method below needs about ten steps. This bound is only a guard. */
const MAX_STEPS = 200;

/**
 * ℓ1 plus ℓ2,1: the penalty of the sparse group lasso. `groups` and `groupWeight` are as for `l21`.
 *
 * @formula l1Weight·‖x‖₁ + Σ groupWeightₖ·‖group k of x‖₂
 * @conjugate 0 if every ‖group k of max(|y| − l1Weight, 0)‖₂ ≤ groupWeightₖ
 */
export function sparseGroup(
  groups: GroupSizes,
  l1Weight = 1,
  groupWeight: PerCoordinate = 1,
): ConvexFunction {
  const entries = l1(checkedNumber("l1Weight", l1Weight, NONNEGATIVE));
  const layout = checkedGroups(groups, "groupWeight", groupWeight);
  const scratch = workspace();
  return {
    size: layout.size,
    value: (x) => entries.value(x) + sumOfNorms(layout, x),
    ...byGroup(layout, {
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) out[i] = shrink(v[i], at(steps, i) * l1Weight);
        shrinkGroups(layout, out, steps, out);
      },
      conjugateProx(v, _steps, out): void {
        const excess = scratch(v.length);
        entries.prox(v, 1, excess);
        projectGroups(layout, excess, excess);
        for (let i = 0; i < v.length; i++) out[i] = clamp(v[i], -l1Weight, l1Weight) + excess[i];
      },
    }),
    ...dualBall(
      (y) => scaleIntoDualBall(layout, l1Weight, y),
      () => layout.widest,
    ),
  };
}

/** The largest t in [0, 1] with ‖max(t·|y| − l1Weight, 0)‖₂ ≤ weight on every group. */
function scaleIntoDualBall(groups: Groups, l1Weight: number, y: Float64Array): number {
  const n = groupedLength(groups, y);
  let t = maxNorm(y) < Infinity ? 1 : Number.NaN;
  for (let g = 0, start = 0; start < n; g++) {
    const end = start + widthOf(groups.widths, g);
    // The left side is convex in t, so Newton's method descends to the root.
    for (let k = 0; k < MAX_STEPS; k++) {
      const unit = t * maxNorm(y, start, end) - l1Weight;
      if (!(unit > 0)) break;
      let squares = 0;
      let sum = 0;
      let slope = 0;
      for (let i = start; i < end; i++) {
        const excess = ramp(t * Math.abs(y[i]) - l1Weight) / unit;
        squares += excess * excess;
        sum += excess;
        slope += excess * Math.abs(y[i]);
      }
      const next = (at(groups.weights, g) * Math.sqrt(squares) + l1Weight * sum) / slope;
      if (!(next < t)) break;
      t = next;
    }
    start = end;
  }
  return t;
}
