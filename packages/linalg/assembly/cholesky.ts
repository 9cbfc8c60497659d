import { addProduct, bytes, sumLanes } from "./lanes";
import { addFourRuns, addRun } from "./runs";

function at(address: i32): f64 {
  return load<f64>(bytes(address));
}

/** Back substitution within the rows and columns from `first` up to `end`. */
function solveCorner(R: i32, stride: i32, first: i32, end: i32, v: i32): void {
  for (let i = end - 1; i >= first; i--) {
    let rest = at(v + i);
    for (let j = i + 1; j < end; j++) rest -= at(R + i * stride + j) * at(v + j);
    store<f64>(bytes(v + i), rest / at(R + i * stride + i));
  }
}

/** Forward substitution within the same. */
function solveCornerTransposed(R: i32, stride: i32, first: i32, end: i32, v: i32): void {
  for (let j = first; j < end; j++) {
    let rest = at(v + j);
    for (let i = first; i < j; i++) rest -= at(R + i * stride + j) * at(v + i);
    store<f64>(bytes(v + j), rest / at(R + j * stride + j));
  }
}

export function solveUpper(R: i32, stride: i32, size: i32, v: i32): void {
  // Four rows at a time from the last. A short group at the top repeats row 0.
  for (let end = size; end > 0; end -= 4) {
    const r0 = bytes(R + max(end - 4, 0) * stride + end);
    const r1 = bytes(R + max(end - 3, 0) * stride + end);
    const r2 = bytes(R + max(end - 2, 0) * stride + end);
    const r3 = bytes(R + (end - 1) * stride + end);
    const known = bytes(v + end);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let j: usize = 0, width = bytes(size - end); j < width; j += 16) {
      const pair = v128.load(known + j);
      s0 = addProduct(s0, v128.load(r0 + j), pair);
      s1 = addProduct(s1, v128.load(r1 + j), pair);
      s2 = addProduct(s2, v128.load(r2 + j), pair);
      s3 = addProduct(s3, v128.load(r3 + j), pair);
    }
    if (end >= 4) store<f64>(known - 32, load<f64>(known - 32) - sumLanes(s0));
    if (end >= 3) store<f64>(known - 24, load<f64>(known - 24) - sumLanes(s1));
    if (end >= 2) store<f64>(known - 16, load<f64>(known - 16) - sumLanes(s2));
    store<f64>(known - 8, load<f64>(known - 8) - sumLanes(s3));
    solveCorner(R, stride, max(end - 4, 0), end, v);
  }
}

/** Takes from u and v the four rows at `row`, weighted by the four entries that precede each. */
function eliminateTwice(row: usize, gap: usize, u: usize, v: usize, count: i32): void {
  const u0 = v128.load64_splat(u - 32);
  const u1 = v128.load64_splat(u - 24);
  const u2 = v128.load64_splat(u - 16);
  const u3 = v128.load64_splat(u - 8);
  const v0 = v128.load64_splat(v - 32);
  const v1 = v128.load64_splat(v - 24);
  const v2 = v128.load64_splat(v - 16);
  const v3 = v128.load64_splat(v - 8);
  const r1 = row + gap;
  const r2 = r1 + gap;
  const r3 = r2 + gap;
  for (let j: usize = 0, end = bytes(count); j < end; j += 16) {
    const a = v128.load(row + j);
    const b = v128.load(r1 + j);
    const c = v128.load(r2 + j);
    const d = v128.load(r3 + j);
    const ofU = addProduct(addProduct(addProduct(f64x2.mul(a, u0), b, u1), c, u2), d, u3);
    v128.store(u + j, f64x2.sub(v128.load(u + j), ofU));
    const ofV = addProduct(addProduct(addProduct(f64x2.mul(a, v0), b, v1), c, v2), d, v3);
    v128.store(v + j, f64x2.sub(v128.load(v + j), ofV));
  }
}

export function solveUpperTransposed(R: i32, stride: i32, size: i32, V: i32, count: i32): void {
  // The odd rows out go first, which leaves whole pairs of columns beside each group of four.
  const odd = size & 3;
  for (let c = 0, v = V; c < count; c++, v += stride) {
    solveCornerTransposed(R, stride, 0, odd, v);
    for (let i = 0; i < odd; i++) {
      addRun(bytes(v + odd), -at(v + i), bytes(R + i * stride + odd), size - odd);
    }
  }
  const gap = bytes(stride);
  for (let i = odd; i < size; i += 4) {
    // The four rows come from memory once, and serve every right side from the cache.
    const row = bytes(R + i * stride + i + 4);
    const left = size - i - 4;
    for (let c = 0; c < count; c++) solveCornerTransposed(R, stride, i, i + 4, V + c * stride);
    let v = V + i;
    for (let c = 1; c < count; c += 2, v += 2 * stride) {
      eliminateTwice(row, gap, bytes(v + 4), bytes(v + stride + 4), left);
    }
    if (count % 2 === 0) continue;
    addFourRuns(
      bytes(v + 4),
      -at(v),
      row,
      -at(v + 1),
      row + gap,
      -at(v + 2),
      row + 2 * gap,
      -at(v + 3),
      row + 3 * gap,
      left,
    );
  }
}

export function dropColumn(R: i32, stride: i32, size: i32, column: i32, z: i32): void {
  const moved = bytes(size - column - 1);
  for (let i = 0; i <= column; i++) {
    const gap = bytes(R + i * stride + column);
    memory.copy(gap, gap + 8, moved);
  }
  for (let i = column; i < size - 1; i++) {
    // Row i has moved left already, and row i + 1 does as it is rotated.
    const upper = bytes(R + i * stride + i);
    const lower = upper + bytes(stride);
    const a = load<f64>(upper);
    const b = load<f64>(lower, 8);
    const radius = sqrt(a * a + b * b);
    const former = at(z + i);
    const latter = at(z + i + 1);
    store<f64>(bytes(z + i), (a * former + b * latter) / radius);
    store<f64>(bytes(z + i + 1), (a * latter - b * former) / radius);
    const cosine = f64x2.splat(a / radius);
    const sine = f64x2.splat(b / radius);
    const negatedSine = f64x2.neg(sine);
    // An odd run spills into the column that has just been vacated.
    for (let j: usize = 0, end = bytes(size - 1 - i); j < end; j += 16) {
      const top = v128.load(upper + j);
      const bottom = v128.load(lower + j, 8);
      v128.store(upper + j, addProduct(f64x2.mul(cosine, top), sine, bottom));
      v128.store(lower + j, addProduct(f64x2.mul(cosine, bottom), negatedSine, top));
    }
  }
}
