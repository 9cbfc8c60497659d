// Loops over runs of doubles of any length, at byte addresses.
import { addProduct, bytes } from "./lanes";

/** out += a·u */
export function addRun(out: usize, a: f64, u: usize, count: i32): void {
  const weight = f64x2.splat(a);
  const end = bytes(count & ~1);
  for (let j: usize = 0; j < end; j += 16) {
    v128.store(out + j, addProduct(v128.load(out + j), v128.load(u + j), weight));
  }
  if (count & 1) store<f64>(out + end, load<f64>(out + end) + a * load<f64>(u + end));
}

/** out += a0·u0 + a1·u1 + a2·u2 + a3·u3 */
export function addFourRuns(
  out: usize,
  a0: f64,
  u0: usize,
  a1: f64,
  u1: usize,
  a2: f64,
  u2: usize,
  a3: f64,
  u3: usize,
  count: i32,
): void {
  const w0 = f64x2.splat(a0);
  const w1 = f64x2.splat(a1);
  const w2 = f64x2.splat(a2);
  const w3 = f64x2.splat(a3);
  const end = bytes(count & ~1);
  for (let j: usize = 0; j < end; j += 16) {
    const low = addProduct(f64x2.mul(v128.load(u0 + j), w0), v128.load(u1 + j), w1);
    const high = addProduct(f64x2.mul(v128.load(u2 + j), w2), v128.load(u3 + j), w3);
    v128.store(out + j, f64x2.add(v128.load(out + j), f64x2.add(low, high)));
  }
  if (count & 1) {
    const low = a0 * load<f64>(u0 + end) + a1 * load<f64>(u1 + end);
    const high = a2 * load<f64>(u2 + end) + a3 * load<f64>(u3 + end);
    store<f64>(out + end, load<f64>(out + end) + (low + high));
  }
}

/** The first row from i on whose weight, of type T, is not zero. `rows` if there is none. */
export function nextWeighted<T>(y: i32, i: i32, rows: i32): i32 {
  while (i < rows && load<T>(bytes(y) + (i as usize) * sizeof<T>()) === 0) i++;
  return min(i, rows);
}
