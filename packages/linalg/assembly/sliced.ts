import { addProduct, bytes, sumLanes } from "./lanes";
import { integerAt } from "./sparse";

/** The entries of x at the two byte offsets that `at` holds. */
function gatherPair(x: usize, at: usize): v128 {
  return v128.load64_lane(x + load<u32>(at, 4), v128.load64_zero(x + load<u32>(at)), 1);
}

export function dotSlices(
  widths: i32,
  offsets: i32,
  values: i32,
  longLines: i32,
  slices: i32,
  x: i32,
  out: i32,
  dropsSigns: bool,
): void {
  const mask = i64x2.splat(dropsSigns ? i64.MAX_VALUE : -1);
  const vector = bytes(x);
  let offset = bytes(offsets);
  let value = bytes(values);
  let target = bytes(out);
  for (let s = 0; s < slices; s++) {
    const end = value + ((integerAt(bytes(widths), s) as usize) << 5);
    let first = f64x2.splat(0);
    let second = first;
    for (; value < end; value += 32, offset += 16) {
      first = addProduct(first, v128.and(v128.load(value), mask), gatherPair(vector, offset));
      second = addProduct(
        second,
        v128.and(v128.load(value, 16), mask),
        gatherPair(vector, offset + 8),
      );
    }
    if (s < longLines) {
      store<f64>(target, sumLanes(f64x2.add(first, second)));
      target += 8;
    } else {
      v128.store(target, first);
      v128.store(target, second, 16);
      target += 32;
    }
  }
}

/** NaN in v stays NaN. */
function clamp(v: v128, lower: v128, upper: v128): v128 {
  return f64x2.pmin(f64x2.pmax(v, lower), upper);
}

function reflect(at: usize, pitch: usize, current: v128, image: v128, weight: v128): void {
  const reflected = f64x2.sub(f64x2.add(image, image), current);
  const anchor = v128.load(at + 4 * pitch);
  v128.store(at + pitch, addProduct(anchor, weight, f64x2.sub(reflected, anchor)));
  v128.store(at + 2 * pitch, image);
  v128.store(at + 3 * pitch, reflected);
}

export function reflectPrimal(vectors: i32, length: i32, step: f64, weight: f64): void {
  const pitch = bytes(length);
  const common = f64x2.splat(-step);
  const weights = f64x2.splat(weight);
  for (let at = bytes(vectors), end = at + pitch; at < end; at += 16) {
    const current = v128.load(at + pitch);
    const steps = f64x2.mul(common, v128.load(at + 7 * pitch));
    const v = addProduct(current, steps, f64x2.add(v128.load(at + 8 * pitch), v128.load(at)));
    const image = clamp(v, v128.load(at + 5 * pitch), v128.load(at + 6 * pitch));
    inline.always(reflect(at, pitch, current, image, weights));
  }
}

export function reflectDual(vectors: i32, length: i32, step: f64, weight: f64, bound: f64): void {
  const most = f64x2.splat(bound);
  const least = f64x2.neg(most);
  const pitch = bytes(length);
  const common = f64x2.splat(step);
  const weights = f64x2.splat(weight);
  for (let at = bytes(vectors), end = at + pitch; at < end; at += 16) {
    const current = v128.load(at + pitch);
    const steps = f64x2.mul(common, v128.load(at + 7 * pitch));
    const v = addProduct(current, steps, v128.load(at));
    const lower = f64x2.mul(steps, v128.load(at + 5 * pitch));
    const upper = f64x2.mul(steps, v128.load(at + 6 * pitch));
    const image = clamp(f64x2.sub(v, clamp(v, lower, upper)), least, most);
    inline.always(reflect(at, pitch, current, image, weights));
  }
}
