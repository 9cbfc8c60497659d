import { ramp } from "../numerics/scalars.js";
import { norm } from "../numerics/vectors.js";
import { at } from "../parameters.js";
import { type Groups, groupedLength, widthOf } from "./groups.js";
import { projectPixels } from "./pixel-kernels.js";

/** Keeps 0/0 away from a group of zeros with no weight, and changes nothing else. */
const TINY = 1e-300;

/** Σ weight·‖group‖₂. */
export function sumOfNorms(groups: Groups, x: Float64Array): number {
  const { widths, weights } = groups;
  const n = groupedLength(groups, x);
  let total = 0;
  for (let g = 0, start = 0; start < n; g++) {
    const end = start + widthOf(widths, g);
    total += at(weights, g) * norm(x, start, end);
    start = end;
  }
  return total;
}

/** Moves each group towards zero by its step times its weight, and no further. */
export function shrinkGroups(
  groups: Groups,
  v: Float64Array,
  steps: Float64Array,
  out: Float64Array,
): void {
  const { widths, weights } = groups;
  const n = groupedLength(groups, v);
  for (let g = 0, start = 0; start < n; g++) {
    const end = start + widthOf(widths, g);
    const length = norm(v, start, end);
    const factor = ramp(length - at(steps, start) * at(weights, g)) / (length + TINY);
    for (; start < end; start++) out[start] = factor * v[start];
  }
}

/** Projects each group onto the ball whose radius is its weight. */
export function projectGroups(groups: Groups, v: Float64Array, out: Float64Array): void {
  const { widths, weights } = groups;
  const n = groupedLength(groups, v);
  if (projectPixels(groups, v, out)) return;
  for (let g = 0, start = 0; start < n; g++) {
    const end = start + widthOf(widths, g);
    const radius = at(weights, g);
    const factor = radius / (radius + TINY + ramp(norm(v, start, end) - radius));
    for (; start < end; start++) out[start] = factor * v[start];
  }
}

/** The largest t in [0, 1] with t·‖group‖₂ ≤ weight for every group. */
export function scaleIntoBalls(groups: Groups, y: Float64Array): number {
  const { widths, weights } = groups;
  const n = groupedLength(groups, y);
  let t = 1;
  for (let g = 0, start = 0; start < n; g++) {
    const end = start + widthOf(widths, g);
    const length = norm(y, start, end);
    if (!(t * length <= at(weights, g))) t = Math.min(t, at(weights, g) / length);
    start = end;
  }
  return t;
}
