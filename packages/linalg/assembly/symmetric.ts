// Products with a symmetric matrix, in which each entry of one triangle is read once and used twice.
import { addProduct, bytes, sumLanes } from "./lanes";

export function subtractDiagonal(size: i32, diagonal: i32, x: i32, out: i32): void {
  for (let i = 0; i < size; i += 2) {
    const product = f64x2.mul(v128.load(bytes(diagonal + i)), v128.load(bytes(x + i)));
    v128.store(bytes(out + i), f64x2.sub(v128.load(bytes(out + i)), product));
  }
}

export function subtractScattered(
  count: i32,
  lines: i32,
  indices: i32,
  values: i32,
  x: i32,
  out: i32,
): void {
  const vector = bytes(x);
  const result = bytes(out);
  let index = bytes(indices);
  let value = bytes(values);
  for (let line = bytes(lines), last = bytes(lines + count); line < last; line += 8) {
    const row = bytes(load<i32>(line));
    const weight = load<f64>(vector + row);
    let sum: f64 = 0;
    for (const end = value + bytes(load<i32>(line, 4)); value < end; value += 8, index += 4) {
      const column = bytes(load<i32>(index));
      const entry = load<f64>(value);
      sum += entry * load<f64>(vector + column);
      store<f64>(result + column, load<f64>(result + column) - entry * weight);
    }
    store<f64>(result + row, load<f64>(result + row) - sum);
  }
}

export function subtractRuns(count: i32, runs: i32, values: i32, x: i32, out: i32): void {
  let value = bytes(values);
  for (let r = 0, run = bytes(runs); r < count; r++, run += 12) {
    const row = load<i32>(run);
    const weight = v128.load64_splat(bytes(x + row));
    let from = bytes(x + load<i32>(run, 4));
    let to = bytes(out + load<i32>(run, 4));
    let even = f64x2.splat(0);
    let odd = even;
    for (const end = value + bytes(load<i32>(run, 8)); value < end; value += 32) {
      const first = v128.load(value);
      const second = v128.load(value, 16);
      even = addProduct(even, first, v128.load(from));
      odd = addProduct(odd, second, v128.load(from, 16));
      v128.store(to, f64x2.sub(v128.load(to), f64x2.mul(first, weight)));
      v128.store(to, f64x2.sub(v128.load(to, 16), f64x2.mul(second, weight)), 16);
      from += 32;
      to += 32;
    }
    store<f64>(bytes(out + row), load<f64>(bytes(out + row)) - sumLanes(f64x2.add(even, odd)));
  }
}
