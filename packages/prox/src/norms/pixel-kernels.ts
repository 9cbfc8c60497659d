import { ramp } from "../numerics/scalars.js";
import { norm } from "../numerics/vectors.js";
import type { Groups } from "./groups.js";

/**
 * The dual step of total variation, unrolled for the gradient of a grey or a colour image.
 * Returns false, having done nothing, for any other groups.
 */
export function projectPixels(
  { widths, weights }: Groups,
  v: Float64Array,
  out: Float64Array,
): boolean {
  // Beside a radius this large, a square that underflows does not matter.
  if (widths.length > 1 || weights.length > 1 || weights[0] < 1e-100) return false;
  if (widths[0] === 2) projectPairs(weights[0], v, out);
  else if (widths[0] === 6) projectSixes(weights[0], v, out);
  else return false;
  return true;
}

function projectPairs(radius: number, v: Float64Array, out: Float64Array): void {
  for (let i = 0; i < v.length; i += 2) {
    const a = v[i];
    const b = v[i + 1];
    const squares = a * a + b * b;
    const length = squares < Infinity ? Math.sqrt(squares) : norm(v, i, i + 2);
    const factor = radius / (radius + ramp(length - radius));
    out[i] = factor * a;
    out[i + 1] = factor * b;
  }
}

function projectSixes(radius: number, v: Float64Array, out: Float64Array): void {
  for (let i = 0; i < v.length; i += 6) {
    const a = v[i];
    const b = v[i + 1];
    const c = v[i + 2];
    const d = v[i + 3];
    const e = v[i + 4];
    const f = v[i + 5];
    const squares = a * a + b * b + (c * c + d * d) + (e * e + f * f);
    const length = squares < Infinity ? Math.sqrt(squares) : norm(v, i, i + 6);
    const factor = radius / (radius + ramp(length - radius));
    out[i] = factor * a;
    out[i + 1] = factor * b;
    out[i + 2] = factor * c;
    out[i + 3] = factor * d;
    out[i + 4] = factor * e;
    out[i + 5] = factor * f;
  }
}
