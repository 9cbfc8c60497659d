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

export function crossSparseRows(
  starts: i32,
  indices: i32,
  values: i32,
  rows: i32,
  weights: i32,
  count: i32,
  first: i32,
  sums: i32,
  G: i32,
): void {
  const width = bytes(count);
  let rowIndex = bytes(indices);
  let rowValue = bytes(values);
  for (let i = 0; i < rows; i++) {
    const length = (integerAt(bytes(starts), i + 1) - integerAt(bytes(starts), i)) as usize;
    const w = bytes(weights + i * count);
    let isIdle = true;
    for (let c: usize = 0; c < width && isIdle; c += 8) isIdle = load<f64>(w + c) === 0;
    for (let k: usize = 0; k < length && !isIdle; k++) {
      const p = load<i32>(rowIndex + 4 * k);
      const entry = load<f64>(rowValue + 8 * k);
      for (let c: usize = 0, sum = bytes(sums + p * count); c < width; c += 8) {
        store<f64>(sum + c, load<f64>(sum + c) + entry * load<f64>(w + c));
      }
      if (p < first) continue;
      const line = bytes(G + (((p - first) * (p + first + 1)) >> 1) * count);
      if (count === 1) addAtIndices(line, entry * load<f64>(w), rowIndex, rowValue, k + 1);
      else addRunsAtIndices(line, entry, w, width, rowIndex, rowValue, k + 1);
    }
    rowIndex += 4 * length;
    rowValue += 8 * length;
  }
}

function addAtIndices(line: usize, factor: f64, index: usize, value: usize, length: usize): void {
  for (const end = value + 8 * length; value < end; value += 8, index += 4) {
    const target = line + bytes(load<i32>(index));
    store<f64>(target, load<f64>(target) + factor * load<f64>(value));
  }
}

/** The same, where each place of the line is a run of `width` bytes, with the weights at `w`. */
function addRunsAtIndices(
  line: usize,
  factor: f64,
  w: usize,
  width: usize,
  index: usize,
  value: usize,
  length: usize,
): void {
  for (const end = value + 8 * length; value < end; value += 8, index += 4) {
    const target = line + width * load<u32>(index);
    const product = f64x2.splat(factor * load<f64>(value));
    for (let c: usize = 0; c < width; c += 16) {
      v128.store(target + c, addProduct(v128.load(target + c), product, v128.load(w + c)));
    }
  }
}
