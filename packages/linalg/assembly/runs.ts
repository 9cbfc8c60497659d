// Loops over runs of doubles of any length, at byte addresses.
import { addProduct, bytes, sumLanes } from "./lanes";

/** out += a·u */
export function addRun(out: usize, a: f64, u: usize, count: i32): void {
  const weight = f64x2.splat(a);
  const end = bytes(count & ~1);
  for (let j: usize = 0; j < end; j += 16) {
    v128.store(out + j, addProduct(v128.load(out + j), v128.load(u + j), weight));
  }
  if (count & 1) store<f64>(out + end, load<f64>(out + end) + a * load<f64>(u + end));
}

/** out += a·u + b·v */
export function addTwoRuns(out: usize, a: f64, u: usize, b: f64, v: usize, count: i32): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  const end = bytes(count & ~3);
  for (let j: usize = 0; j < end; j += 32) {
    const low = addProduct(v128.load(out + j), v128.load(u + j), first);
    const high = addProduct(v128.load(out + j, 16), v128.load(u + j, 16), first);
    v128.store(out + j, addProduct(low, v128.load(v + j), second));
    v128.store(out + j, addProduct(high, v128.load(v + j, 16), second), 16);
  }
  for (let j = end; j < bytes(count); j += 8) {
    store<f64>(out + j, load<f64>(out + j) + a * load<f64>(u + j) + b * load<f64>(v + j));
  }
}

export function dotRuns(u: usize, v: usize, count: i32): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = bytes(count & ~7);
  for (let j: usize = 0; j < end; j += 64) {
    s0 = addProduct(s0, v128.load(u + j), v128.load(v + j));
    s1 = addProduct(s1, v128.load(u + j, 16), v128.load(v + j, 16));
    s2 = addProduct(s2, v128.load(u + j, 32), v128.load(v + j, 32));
    s3 = addProduct(s3, v128.load(u + j, 48), v128.load(v + j, 48));
  }
  let sum = sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (let j = end; j < bytes(count); j += 8) sum += load<f64>(u + j) * load<f64>(v + j);
  return sum;
}
