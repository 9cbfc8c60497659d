// Substitution through panels. Rows that only pad a strip hold zeros, and name a spare unknown
// that is zero. So a corner of fewer than four columns needs no case of its own.
import { addProduct, bytes, sumLanes } from "./lanes";

/** The bytes of a panel's record: first, width, top, height, rows, values. */
const RECORD: usize = 24;

function unknown(x: usize, row: usize, lane: usize): usize {
  return x + bytes(load<i32>(row + 4 * lane));
}

function entry(corner: usize, row: usize, column: usize): f64 {
  return load<f64>(corner + 32 * column + 8 * row);
}

function subtractPair(x: usize, row: usize, pair: v128): void {
  const first = unknown(x, row, 0);
  store<f64>(first, load<f64>(first) - f64x2.extract_lane(pair, 0));
  const second = unknown(x, row, 1);
  store<f64>(second, load<f64>(second) - f64x2.extract_lane(pair, 1));
}

function gatherPair(x: usize, row: usize): v128 {
  return v128.load64_lane(unknown(x, row, 1), v128.load64_zero(unknown(x, row, 0)), 1);
}

/** One strip on the diagonal, `done` bytes of which lie before its corner. */
function forwardTop(strip: usize, done: usize, known: usize, x: usize, row: usize): void {
  let upper = f64x2.splat(0);
  let lower = upper;
  let oddUpper = upper;
  let oddLower = upper;
  for (const end = strip + done; strip < end; strip += 64, known += 16) {
    const even = v128.load64_splat(known);
    const odd = v128.load64_splat(known, 8);
    upper = addProduct(upper, v128.load(strip), even);
    lower = addProduct(lower, v128.load(strip, 16), even);
    oddUpper = addProduct(oddUpper, v128.load(strip, 32), odd);
    oddLower = addProduct(oddLower, v128.load(strip, 48), odd);
  }
  upper = f64x2.sub(gatherPair(x, row), f64x2.add(upper, oddUpper));
  lower = f64x2.sub(gatherPair(x, row + 8), f64x2.add(lower, oddLower));
  const x0 = f64x2.extract_lane(upper, 0);
  const x1 = f64x2.extract_lane(upper, 1) - entry(strip, 1, 0) * x0;
  const x2 = f64x2.extract_lane(lower, 0) - entry(strip, 2, 0) * x0 - entry(strip, 2, 1) * x1;
  const x3 = f64x2.extract_lane(lower, 1) - entry(strip, 3, 0) * x0 - entry(strip, 3, 1) * x1;
  store<f64>(unknown(x, row, 0), x0);
  store<f64>(unknown(x, row, 1), x1);
  store<f64>(unknown(x, row, 2), x2);
  store<f64>(unknown(x, row, 3), x3 - entry(strip, 3, 2) * x2);
}

/** Two strips below the diagonal, `gap` bytes apart, or one if that is 0. */
function forwardBelow(
  strip: usize,
  length: usize,
  gap: usize,
  known: usize,
  x: usize,
  row: usize,
): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let next = strip + gap, end = strip + length; strip < end; strip += 32, next += 32) {
    const weight = v128.load64_splat(known);
    s0 = addProduct(s0, v128.load(strip), weight);
    s1 = addProduct(s1, v128.load(strip, 16), weight);
    s2 = addProduct(s2, v128.load(next), weight);
    s3 = addProduct(s3, v128.load(next, 16), weight);
    known += 8;
  }
  inline.always(subtractPair(x, row, s0));
  inline.always(subtractPair(x, row + 8, s1));
  if (gap === 0) return;
  inline.always(subtractPair(x, row + 16, s2));
  inline.always(subtractPair(x, row + 24, s3));
}

export function forwardPanels(count: i32, panels: i32, rows: i32, L: i32, x: i32): void {
  const vector = bytes(x);
  for (let p = 0, record = bytes(panels); p < count; p++, record += RECORD) {
    const known = vector + bytes(load<i32>(record));
    const length = bytes(4 * load<i32>(record, 4));
    const top = load<i32>(record, 8);
    const height = load<i32>(record, 12);
    let row = bytes(rows + load<i32>(record, 16));
    let strip = bytes(L + load<i32>(record, 20));
    for (let i = 0; i < top; i += 4, strip += length, row += 16) {
      inline.always(forwardTop(strip, bytes(4 * i), known, vector, row));
    }
    for (let i = top; i < height; i += 8, strip += 2 * length, row += 32) {
      inline.always(forwardBelow(strip, length, i + 4 < height ? length : 0, known, vector, row));
    }
  }
}

/** Adds each column of a strip, times the unknowns of its rows, to a pair of sums. */
function addStrip(strip: usize, length: usize, upper: v128, lower: v128, sums: usize): void {
  for (const end = strip + length; strip < end; strip += 32, sums += 16) {
    const both = addProduct(f64x2.mul(v128.load(strip), upper), v128.load(strip, 16), lower);
    v128.store(sums, f64x2.add(v128.load(sums), both));
  }
}

/** The same for two strips, one after the other. */
function addStrips(strip: usize, length: usize, x: usize, row: usize, sums: usize): void {
  const x0 = gatherPair(x, row);
  const x1 = gatherPair(x, row + 8);
  const x2 = gatherPair(x, row + 16);
  const x3 = gatherPair(x, row + 24);
  for (let next = strip + length, end = next; strip < end; strip += 32, next += 32, sums += 16) {
    const first = addProduct(f64x2.mul(v128.load(strip), x0), v128.load(strip, 16), x1);
    const second = addProduct(f64x2.mul(v128.load(next), x2), v128.load(next, 16), x3);
    v128.store(sums, f64x2.add(v128.load(sums), f64x2.add(first, second)));
  }
}

export function backwardPanels(
  count: i32,
  panels: i32,
  rows: i32,
  L: i32,
  inverses: i32,
  x: i32,
  work: i32,
): void {
  const vector = bytes(x);
  const sums = bytes(work);
  for (let p = count - 1; p >= 0; p--) {
    const record = bytes(panels) + RECORD * (p as usize);
    const first = load<i32>(record);
    const width = load<i32>(record, 4);
    const top = load<i32>(record, 8);
    const list = bytes(rows + load<i32>(record, 16));
    const panel = L + load<i32>(record, 20);
    const length = bytes(4 * width);
    // The sums start from −x/d, and end as −x.
    for (let j = 0; j < width; j++) {
      const start = load<f64>(bytes(x + first + j)) * load<f64>(bytes(inverses + first + j));
      v128.store(sums + bytes(2 * j), f64x2(-start, 0));
    }
    for (let j = width; j < top; j++) v128.store(sums + bytes(2 * j), f64x2.splat(0));
    let i = top;
    for (const height = load<i32>(record, 12); i < height; i += 8) {
      const strip = bytes(panel + i * width);
      const row = list + ((i as usize) << 2);
      if (i + 4 < height) inline.always(addStrips(strip, length, vector, row, sums));
      else addStrip(strip, length, gatherPair(vector, row), gatherPair(vector, row + 8), sums);
    }
    for (let j = 0; top === 0 && j < width; j++) {
      store<f64>(bytes(x + first + j), -sumLanes(v128.load(sums + bytes(2 * j))));
    }
    for (i = top - 4; i >= 0; i -= 4) {
      const strip = bytes(panel + i * width);
      const corner = strip + bytes(4 * i);
      const row = list + ((i as usize) << 2);
      const sum = sums + bytes(2 * i);
      const x3 = -sumLanes(v128.load(sum, 48));
      const x2 = -sumLanes(v128.load(sum, 32)) - entry(corner, 3, 2) * x3;
      const x1 =
        -sumLanes(v128.load(sum, 16)) - entry(corner, 3, 1) * x3 - entry(corner, 2, 1) * x2;
      const rest = -sumLanes(v128.load(sum)) - entry(corner, 3, 0) * x3 - entry(corner, 2, 0) * x2;
      const x0 = rest - entry(corner, 1, 0) * x1;
      store<f64>(unknown(vector, row, 0), x0);
      store<f64>(unknown(vector, row, 1), x1);
      store<f64>(unknown(vector, row, 2), x2);
      store<f64>(unknown(vector, row, 3), x3);
      inline.always(addStrip(strip, bytes(4 * i), f64x2(x0, x1), f64x2(x2, x3), sums));
    }
  }
}
