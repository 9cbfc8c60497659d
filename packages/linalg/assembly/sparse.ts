import { addProduct, bytes, sumLanes } from "./lanes";

export function integerAt(array: usize, k: i32): i32 {
  return load<i32>(array + ((k as usize) << 2));
}

/** The entries of x that the two indices at `index` name. */
function gatherPair(x: usize, index: usize): v128 {
  const first = v128.load64_zero(x + bytes(load<i32>(index)));
  return v128.load64_lane(x + bytes(load<i32>(index, 4)), first, 1);
}

export function dotSparseRows(
  starts: i32,
  indices: i32,
  values: i32,
  rows: i32,
  x: i32,
  out: i32,
): void {
  const vector = bytes(x);
  let index = bytes(indices) + ((integerAt(bytes(starts), 0) as usize) << 2);
  let value = bytes(values + integerAt(bytes(starts), 0));
  for (let i = 0; i < rows; i++) {
    const end = bytes(values + integerAt(bytes(starts), i + 1));
    let even = f64x2.splat(0);
    let odd = even;
    for (; value + 32 <= end; value += 32, index += 16) {
      even = addProduct(even, v128.load(value), gatherPair(vector, index));
      odd = addProduct(odd, v128.load(value, 16), gatherPair(vector, index + 8));
    }
    let sum = sumLanes(f64x2.add(even, odd));
    for (; value < end; value += 8, index += 4) {
      sum += load<f64>(value) * load<f64>(vector + bytes(load<i32>(index)));
    }
    store<f64>(bytes(out + i), sum);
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
