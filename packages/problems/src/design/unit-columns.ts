// Between vectors on all of a design's columns, and on some of them at unit norm.
import type { Design } from "./design.js";

export function restrict(
  { norms }: Design,
  columns: readonly number[],
  x: Float64Array,
): Float64Array {
  const restricted = new Float64Array(columns.length);
  for (let p = 0; p < columns.length; p++) restricted[p] = x[columns[p]] * norms[columns[p]];
  return restricted;
}

/** For a gradient or for penalties, which scale the other way. */
export function restrictSlopes(
  { norms }: Design,
  columns: readonly number[],
  slopes: Float64Array,
): Float64Array {
  const restricted = new Float64Array(columns.length);
  for (let p = 0; p < columns.length; p++) restricted[p] = slopes[columns[p]] / norms[columns[p]];
  return restricted;
}

export function expand(
  { norms }: Design,
  columns: readonly number[],
  restricted: Float64Array,
): Float64Array {
  const x = new Float64Array(norms.length);
  for (let p = 0; p < columns.length; p++) x[columns[p]] = restricted[p] / norms[columns[p]];
  return x;
}
