import { indicator, ROUNDING } from "../domain.js";
import { clamp, clampFinite } from "../numerics/scalars.js";
import { at } from "../parameters.js";

/**
 * The bounds of a box, as two arrays of one length: that of x, or 1. An infinite bound is stored as
 * the largest finite number. The loops can then choose by multiplying with 0 or 1, where a branch
 * would be mispredicted for every other entry.
 */
export interface Bounds {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

const NONE = Number.MAX_VALUE;

export function boundsOf(low: Float64Array, high: Float64Array, length: number): Bounds {
  const finite = (bound: Float64Array): Float64Array =>
    new Float64Array(length).map((_, i) => clamp(at(bound, i), -NONE, NONE));
  return { low: finite(low), high: finite(high) };
}

export function project({ low, high }: Bounds, v: Float64Array, out: Float64Array): void {
  const lower = low[0];
  const upper = high[0];
  if (low.length > 1)
    for (let i = 0; i < v.length; i++) out[i] = clampFinite(v[i], low[i], high[i]);
  else for (let i = 0; i < v.length; i++) out[i] = clampFinite(v[i], lower, upper);
}

/** out ← v minus its projection onto the box enlarged by the step. */
export function overshoot(
  { low, high }: Bounds,
  v: Float64Array,
  steps: Float64Array,
  out: Float64Array,
): void {
  for (let i = 0; i < v.length; i++) {
    const k = low.length > 1 ? i : 0;
    const step = at(steps, i);
    const below = +(v[i] < step * low[k]);
    const above = +(v[i] > step * high[k]);
    out[i] = 0 - step * (below * low[k] + above * high[k]) + (below + above) * v[i];
  }
}

export function indicatorOfBox({ low, high }: Bounds, x: Float64Array): number {
  let excess = 0;
  for (let i = 0; i < x.length; i++) {
    const k = low.length > 1 ? i : 0;
    if (x[i] >= low[k] && x[i] <= high[k]) continue;
    const nearest = clamp(x[i], low[k], high[k]);
    excess = Math.max(excess, Math.abs(x[i] - nearest) - ROUNDING * Math.abs(nearest));
  }
  return indicator(excess);
}

/** sup ⟨x, y⟩ over the box. */
export function support({ low, high }: Bounds, y: Float64Array): number {
  let total = 0;
  let unbounded = 0;
  for (let i = 0; i < y.length; i++) {
    const k = low.length > 1 ? i : 0;
    const corner = +(y[i] < 0) * low[k] + +(y[i] > 0) * high[k];
    unbounded += +(Math.abs(corner) === NONE);
    total += corner * y[i];
  }
  return total + indicator(unbounded);
}

/** The largest t in [0, 1] that puts t·x in a box around the origin. */
export function scaleIntoBox({ low, high }: Bounds, x: Float64Array): number {
  let t = 1;
  for (let i = 0; i < x.length; i++) {
    const k = low.length > 1 ? i : 0;
    if (t * x[i] >= low[k] && t * x[i] <= high[k]) continue;
    t = Math.min(t, Math.abs(clamp(x[i], low[k], high[k]) / x[i]));
  }
  return t;
}
