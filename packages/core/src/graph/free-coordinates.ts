// On a coordinate where G is zero, the prox of H is nearer the solution
// than the iterate, which lags.
import { FREE, type Graph } from "./graph.js";
import type { GraphPoint } from "./graph-form.js";

/** Whether nothing but K acts on x. */
export function hasZeroG({ types, form, K, P }: Graph): boolean {
  const isZero = (type: number, j: number): boolean => type === FREE && form.slope[j] === 0;
  return !P && types.subarray(0, K.columns).every(isZero);
}

/** Moves the free coordinates to the prox of H, in a point that goes to the certificate. */
export function moveFree(
  { w, s }: GraphPoint,
  move: Float64Array,
  types: Uint8Array,
  curvature: Float64Array,
  columns: number,
): void {
  for (let j = 0; j < w.length; j++) {
    if (types[j] !== FREE) continue;
    // On a quadratic row the move goes into s, where the rounding of a large w cannot lose it.
    if (j < columns || curvature[j] === 0) w[j] += move[j];
    s[j] = j < columns ? 0 : curvature[j] * move[j];
  }
}

/** Moves the free coordinates to the prox of H, at the start of an epoch. */
export function restartFree({ w, s }: GraphPoint, move: Float64Array, types: Uint8Array): void {
  for (let j = 0; j < w.length; j++) {
    if (types[j] !== FREE) continue;
    w[j] += move[j];
    s[j] = 0;
  }
}
