// Where G does nothing, the prox of H is a better guess at a coordinate than the iterate, which lags.
import { FREE, type Graph } from "./graph.js";
import type { GraphPoint } from "./graph-form.js";

/** Whether nothing but K acts on x. */
export function hasZeroG({ kinds, form, K, P }: Graph): boolean {
  const isZero = (kind: number, j: number): boolean => kind === FREE && form.slope[j] === 0;
  return !P && kinds.subarray(0, K.columns).every(isZero);
}

/** For a point that is shown to the certificate. */
export function moveFree(
  { w, s }: GraphPoint,
  move: Float64Array,
  kinds: Uint8Array,
  curvature: Float64Array,
  columns: number,
): void {
  for (let j = 0; j < w.length; j++) {
    if (kinds[j] !== FREE) continue;
    // The multiplier of a quadratic row keeps its own precision, whatever the size of the row.
    if (j < columns || curvature[j] === 0) w[j] += move[j];
    s[j] = j < columns ? 0 : curvature[j] * move[j];
  }
}

/** For the start of an epoch. */
export function restartFree({ w, s }: GraphPoint, move: Float64Array, kinds: Uint8Array): void {
  for (let j = 0; j < w.length; j++) {
    if (kinds[j] !== FREE) continue;
    w[j] += move[j];
    s[j] = 0;
  }
}
