import { indicator, ROUNDING } from "../domain.js";
import { at } from "../parameters.js";

/** The largest t in [0, 1] with t·|yᵢ| ≤ boundsᵢ for all i. */
export function scaleWithin(bounds: Float64Array, y: Float64Array): number {
  let t = 1;
  for (let i = 0; i < y.length; i++) {
    const size = Math.abs(y[i]);
    if (!(t * size <= at(bounds, i))) t = Math.min(t, at(bounds, i) / size);
  }
  return t;
}

/** The indicator of |yᵢ| ≤ boundsᵢ for all i. */
export const indicatorWithin = (bounds: Float64Array, y: Float64Array): number =>
  indicator(1 - ROUNDING - scaleWithin(bounds, y));
