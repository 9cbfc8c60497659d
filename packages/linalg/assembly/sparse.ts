import { addProduct, bytes, sumLanes } from "./lanes";

export function integerAt(array: usize, k: i32): i32 {
  return load<i32>(array + ((k as usize) << 2));
}

/** The entries of x that the two indices at `index` name. */
function gatherPair(x: usize, index: usize): v128 {
  const first = v128.load64_zero(x + bytes(load<i32>(index)));
  return v128.load64_lane(x + bytes(load<i32>(index, 4)), first, 1);
}

/** The product with x of the entries from `value` up to `end`, whose indices begin at `index`. */
function dotEntries(index: usize, value: usize, end: usize, x: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (; value + 32 < end; value += 32, index += 16) {
    even = addProduct(even, v128.load(value), gatherPair(x, index));
    odd = addProduct(odd, v128.load(value, 16), gatherPair(x, index + 8));
  }
  // The last entries, up to four, are masked: a loop over them would be mispredicted in most rows.
  const left = i32x4.splat((end - value) as i32);
  const low = f64x2.mul(v128.load(value), gatherPair(x, index));
  const high = f64x2.mul(v128.load(value, 16), gatherPair(x, index + 8));
  even = f64x2.add(even, v128.and(low, i32x4.gt_s(left, i32x4(0, 0, 8, 8))));
  odd = f64x2.add(odd, v128.and(high, i32x4.gt_s(left, i32x4(16, 16, 24, 24))));
  return sumLanes(f64x2.add(even, odd));
}

export function dotSparseRows(
  starts: i32,
  indices: i32,
  values: i32,
  rows: i32,
  x: i32,
  out: i32,
): void {
  let index = bytes(indices) + ((integerAt(bytes(starts), 0) as usize) << 2);
  let value = bytes(values + integerAt(bytes(starts), 0));
  for (let i = 0; i < rows; i++) {
    const end = bytes(values + integerAt(bytes(starts), i + 1));
    store<f64>(bytes(out + i), inline.always(dotEntries(index, value, end, bytes(x))));
    index += (end - value) >> 1;
    value = end;
  }
}

export function dotListedRows(
  starts: i32,
  indices: i32,
  values: i32,
  count: i32,
  x: i32,
  list: i32,
): void {
  for (let at = bytes(list), end = bytes(list + count); at < end; at += 8) {
    const i = i32(load<f64>(at));
    const start = integerAt(bytes(starts), i);
    const index = bytes(indices) + ((start as usize) << 2);
    const last = bytes(values + integerAt(bytes(starts), i + 1));
    store<f64>(at, dotEntries(index, bytes(values + start), last, bytes(x)));
  }
}

export function combineSparseRows(
  starts: i32,
  indices: i32,
  values: i32,
  rows: i32,
  columns: i32,
  y: i32,
  out: i32,
): void {
  const vector = bytes(out);
  memory.fill(vector, 0, bytes(columns));
  for (let i = 0; i < rows; i++) {
    const weight = load<f64>(bytes(y + i));
    if (weight === 0) continue;
    const start = integerAt(bytes(starts), i);
    const end = bytes(values + integerAt(bytes(starts), i + 1));
    let index = bytes(indices) + ((start as usize) << 2);
    for (let value = bytes(values + start); value < end; value += 8, index += 4) {
      const target = vector + bytes(load<i32>(index));
      store<f64>(target, load<f64>(target) + weight * load<f64>(value));
    }
  }
}
