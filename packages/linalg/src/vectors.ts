// Vector arithmetic for the other packages. `out` may be any of the inputs.

export function dot(u: Float64Array, v: Float64Array): number {
  const n = u.length;
  // Two terms to an addition, which must wait for the last. Nothing follows the loop: V8 compiles a long
  // one while it runs, and would throw that code away at each first sight of what came after.
  let total = n % 2 ? u[n - 1] * v[n - 1] : 0;
  for (let i = 1; i < n; i += 2) total += u[i - 1] * v[i - 1] + u[i] * v[i];
  return total;
}

export function sum(v: Float64Array): number {
  let total = 0;
  for (let i = 0; i < v.length; i++) total += v[i];
  return total;
}

export function countNonzeros(v: Float64Array): number {
  let count = 0;
  for (let i = 0; i < v.length; i++) if (v[i] !== 0) count++;
  return count;
}

/** ‖v‖∞, or NaN if an entry is. */
export function maxAbs(v: Float64Array): number {
  let most = 0;
  for (let i = 0; i < v.length; i++) {
    const size = Math.abs(v[i]);
    if (size <= most) continue;
    if (Number.isNaN(size)) return size;
    most = size;
  }
  return most;
}

/** Whether a sum of squares has lost nothing to overflow or underflow. */
function isSafe(squares: number): boolean {
  return squares > 1e-280 && squares < 1e280;
}

/** ‖v‖, also where its square is out of range. */
export function norm(v: Float64Array): number {
  const squares = dot(v, v);
  if (isSafe(squares)) return Math.sqrt(squares);
  const most = maxAbs(v);
  if (most === 0 || !Number.isFinite(most)) return most;
  let scaled = 0;
  for (let i = 0; i < v.length; i++) scaled += (v[i] / most) ** 2;
  return most * Math.sqrt(scaled);
}

function squaredDistance(u: Float64Array, v: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < u.length; i++) {
    const difference = u[i] - v[i];
    squares += difference * difference;
  }
  return squares;
}

/** ‖u − v‖, also where its square is out of range. */
export function distance(u: Float64Array, v: Float64Array): number {
  const squares = squaredDistance(u, v);
  if (isSafe(squares) || Number.isNaN(squares)) return Math.sqrt(squares);
  let most = 0;
  for (let i = 0; i < u.length; i++) most = Math.max(most, Math.abs(u[i] - v[i]));
  if (most === 0 || most === Infinity) return most;
  let scaled = 0;
  for (let i = 0; i < u.length; i++) scaled += ((u[i] - v[i]) / most) ** 2;
  return most * Math.sqrt(scaled);
}

/** out ← the entries of v from `start` on. Unlike `subarray`, it allocates nothing. */
export function copyFrom(out: Float64Array, v: Float64Array, start: number): void {
  for (let i = 0; i < out.length; i++) out[i] = v[start + i];
}

/** Copies `count` entries, which lie `fromStep` apart in one vector and `toStep` in the other. */
export function copyStrided(
  from: Float64Array,
  fromStart: number,
  fromStep: number,
  to: Float64Array,
  toStart: number,
  toStep: number,
  count: number,
): void {
  for (let k = 0, i = fromStart, j = toStart; k < count; k++, i += fromStep, j += toStep) {
    to[j] = from[i];
  }
}

/** out ← a·v */
export function setScaled(out: Float64Array, a: number, v: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a * v[i];
}

/** out ← u + a·v */
export function addScaled(out: Float64Array, u: Float64Array, a: number, v: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = u[i] + a * v[i];
}

/** out ← a·u + b·v */
export function combine(
  out: Float64Array,
  a: number,
  u: Float64Array,
  b: number,
  v: Float64Array,
): void {
  for (let i = 0; i < out.length; i++) out[i] = a * u[i] + b * v[i];
}

/** z ← (1 − weight)·z + weight·x */
export function mix(z: Float64Array, x: Float64Array, weight: number): void {
  for (let i = 0; i < z.length; i++) z[i] += weight * (x[i] - z[i]);
}

/** outᵢ ← uᵢ·vᵢ */
export function multiplyEach(out: Float64Array, u: Float64Array, v: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = u[i] * v[i];
}

/** outᵢ ← uᵢ / vᵢ */
export function divideEach(out: Float64Array, u: Float64Array, v: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = u[i] / v[i];
}

/** Fills `out` with uniforms on (low, 1) from a fixed sequence, so that results repeat. */
export function fillRandom(out: Float64Array, seed: number, low: number = -1): Float64Array {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  for (let i = 0; i < out.length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    out[i] = low + ((1 - low) * (Math.imul(state, 0x2545f491) >>> 0)) / 2 ** 32;
  }
  return out;
}

/** The entries at some places. */
export function gather(values: Float64Array, places: ArrayLike<number>): Float64Array {
  const gathered = new Float64Array(places.length);
  for (let k = 0; k < gathered.length; k++) gathered[k] = values[places[k]];
  return gathered;
}

/** A vector of zeros with values at some places. Pages that hold only zeros are never touched. */
export function scatter(
  values: Float64Array,
  places: ArrayLike<number>,
  length: number,
): Float64Array {
  const scattered = new Float64Array(length);
  for (let k = 0; k < places.length; k++) if (values[k] !== 0) scattered[places[k]] = values[k];
  return scattered;
}
