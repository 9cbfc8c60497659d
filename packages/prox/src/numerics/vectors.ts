import { at } from "../parameters.js";

/** ⟨a, x⟩, where `a` may be one number for all coordinates. */
export function dot(a: Float64Array, x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += at(a, i) * x[i];
  return total;
}

/** out ← p·x + q·a, where `a` may be one number for all coordinates. */
export function combine(
  out: Float64Array,
  p: number,
  x: Float64Array,
  q: number,
  a: Float64Array,
): void {
  const n = x.length;
  if (a.length === n) for (let i = 0; i < n; i++) out[i] = p * x[i] + q * a[i];
  else for (let i = 0; i < n; i++) out[i] = p * x[i] + q * a[0];
}

/** out ← factor·x. */
export function rescale(out: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) out[i] = factor * x[i];
}

/** The largest entry; NaN if there is one. */
export function largest(x: Float64Array): number {
  let most = -Infinity;
  for (let i = 0; i < x.length; i++) if (!(x[i] <= most)) most = Math.max(most, x[i]);
  return most;
}

/** The smallest entry; NaN if there is one. */
export function smallest(x: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < x.length; i++) least = Math.min(least, x[i]);
  return least;
}

/** The ℓ∞ norm of x[start..end). */
export function maxNorm(x: Float64Array, start = 0, end = x.length): number {
  let most = 0;
  for (let i = start; i < end; i++) most = Math.max(most, Math.abs(x[i]));
  return most;
}

/** The ℓ2 norm of x[start..end), right even where the squares overflow or underflow. */
export function norm(x: Float64Array, start = 0, end = x.length): number {
  let squares = 0;
  for (let i = start; i < end; i++) squares += x[i] * x[i];
  return squares > 1e-280 && squares < Infinity ? Math.sqrt(squares) : rescaledNorm(x, start, end);
}

function rescaledNorm(x: Float64Array, start: number, end: number): number {
  const unit = maxNorm(x, start, end);
  if (unit === 0 || unit === Infinity) return unit;
  let squares = 0;
  for (let i = start; i < end; i++) squares += (x[i] / unit) ** 2;
  return unit * Math.sqrt(squares);
}

/** A parameter as the directions of an affine prox: none for zero, and unknown without a size. */
export function directionsOf(a: Float64Array, size?: number): Float64Array[] | undefined {
  if (maxNorm(a) === 0) return [];
  if (size === undefined) return undefined;
  return [a.length === size ? a : new Float64Array(size).fill(a[0])];
}

/** out ← |x|. Returns `out`. */
export function magnitudes(out: Float64Array, x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) out[i] = Math.abs(x[i]);
  return out;
}

/** Whether x has a NaN or an infinite entry. If so, `out` is filled with NaN. */
export function spoils(x: Float64Array, out: Float64Array): boolean {
  if (maxNorm(x) < Infinity) return false;
  out.fill(Number.NaN);
  return true;
}

/** A parameter with one entry for each coordinate, as a new vector. */
export function filled(parameter: Float64Array, length: number): Float64Array {
  return parameter.length > 1 ? parameter.slice() : new Float64Array(length).fill(parameter[0]);
}
