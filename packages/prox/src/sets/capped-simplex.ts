import type { ConvexFunction } from "../convex-function.js";
import { everywhere, indicator, ROUNDING } from "../domain.js";
import { clamp } from "../numerics/scalars.js";
import { largest, spoils } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import {
  checkedNumber,
  checkedVector,
  checkLeastLength,
  type PerCoordinate,
  POSITIVE,
  type Requirement,
} from "../parameters.js";
import { box } from "./box.js";
import { indicatorOfSimplex, withTotal } from "./simplex.js";
import { unevenlyCappedSimplex } from "./unevenly-capped-simplex.js";

const CAP: Requirement = ["a number ≥ 0", (t) => t >= 0];

/**
 * The simplex with a cap on each entry: one for all, or one for each. The caps must add up to at
 * least `total`.
 *
 * @formula 0 if 0 ≤ x ≤ cap and Σ xᵢ = total
 * @conjugate the sum of capᵢ·yᵢ over the largest yᵢ, until their caps reach total
 */
export function cappedSimplex(total: number, cap: PerCoordinate = 1): ConvexFunction {
  checkedNumber("total", total, POSITIVE);
  if (typeof cap === "object") return unevenlyCappedSimplex(total, checkedVector("cap", cap, CAP));
  const limit = Math.min(total, checkedNumber("cap", cap, POSITIVE));
  const needed = Math.ceil((total / limit) * (1 - 4 * Number.EPSILON));
  const scratch = workspace();
  /** x in rising order. The entry at `length - needed` is the pivot, the last to get a share. */
  const sort = (x: Float64Array): Float64Array => {
    checkLeastLength(x, needed);
    const sorted = scratch(x.length);
    sorted.set(x);
    return sorted.sort();
  };
  return {
    value: (x) => indicatorOfSimplex(x, total) + indicator(largest(x) - limit * (1 + ROUNDING)),
    conjugateValue(y): number {
      const sorted = sort(y);
      let sum = (total - (needed - 1) * limit) * sorted[y.length - needed];
      for (let k = 1; k < needed; k++) sum += limit * sorted[y.length - k];
      return sum;
    },
    prox(v, _step, out): void {
      const sorted = sort(v);
      if (spoils(v, out)) return;
      const pivot = sorted[v.length - needed];
      const share = shareOfPivot(sorted, v.length - needed, total, limit);
      for (let i = 0; i < v.length; i++) out[i] = clamp(v[i] - pivot + share, 0, limit);
    },
    conjugateProx(v, step, out): void {
      const sorted = sort(v);
      if (spoils(v, out)) return;
      const index = v.length - needed;
      const level = sorted[index] - shareOfPivot(sorted, index, step * total, step * limit);
      for (let i = 0; i < v.length; i++) out[i] = clamp(level, v[i] - step * limit, v[i]);
    },
    decompose: (n) => withTotal(box(0, limit), total, n),
    conjugateDomainScale: everywhere,
  };
}

/**
 * The s in [0, cap] with Σ clamp(entry − pivot + s, 0, cap) = total. As s rises, entries join the
 * window [low, high) from below, and leave it at the top when they reach the cap.
 */
function shareOfPivot(sorted: Float64Array, index: number, total: number, cap: number): number {
  const n = sorted.length;
  const pivot = sorted[index];
  let low = index;
  let high = index;
  let sum = 0;
  while (high < n && sorted[high] - pivot < cap) sum += sorted[high++] - pivot;
  for (;;) {
    const joins = low > 0 ? pivot - sorted[low - 1] : Infinity;
    const leaves = cap - (sorted[high - 1] - pivot);
    const share = (total - (n - high) * cap - sum) / (high - low);
    const next = Math.min(joins, leaves);
    if (share > next && next < cap) {
      sum += joins < leaves ? sorted[--low] - pivot : pivot - sorted[--high];
      continue;
    }
    // The running sum has gathered rounding error, which one Newton step removes.
    let mass = (n - high) * cap;
    for (let i = low; i < high; i++) mass += sorted[i] - pivot + share;
    return share + (total - mass) / (high - low);
  }
}
