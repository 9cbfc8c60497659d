// Six rows at a time share each load of the vector; more would not fit in the registers. The six
// lie a sixth of the matrix apart, so that each pointer reads one long run of memory, which the
// processor fetches ahead far better than six short ones. Widths are in bytes, and multiples of 16.
import { addProduct, bytes, sumLanes } from "./lanes";

function dotOne(row: usize, x: usize, width: usize): f64 {
  // Four sums, so that an addition need not wait for the last.
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let j: usize = 0;
  for (; j + 64 <= width; j += 64) {
    s0 = addProduct(s0, v128.load(row + j), v128.load(x + j));
    s1 = addProduct(s1, v128.load(row + j, 16), v128.load(x + j, 16));
    s2 = addProduct(s2, v128.load(row + j, 32), v128.load(x + j, 32));
    s3 = addProduct(s3, v128.load(row + j, 48), v128.load(x + j, 48));
  }
  for (; j < width; j += 16) s0 = addProduct(s0, v128.load(row + j), v128.load(x + j));
  return sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
}

/**
 * The products with x of six rows that are `gap` apart, stored `outGap` apart. It reads the
 * pairs at the offsets from `from` up to `to`, or, if `listed`, at the offsets stored there.
 */
function dotSix(
  row: usize,
  gap: usize,
  x: usize,
  listed: bool,
  from: usize,
  to: usize,
  out: usize,
  outGap: usize,
): void {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  for (let next = from; next < to; next += listed ? 4 : 16) {
    const j: usize = listed ? load<u32>(next) : next;
    const pair = v128.load(x + j);
    let at = row + j;
    s0 = addProduct(s0, v128.load(at), pair);
    at += gap;
    s1 = addProduct(s1, v128.load(at), pair);
    at += gap;
    s2 = addProduct(s2, v128.load(at), pair);
    at += gap;
    s3 = addProduct(s3, v128.load(at), pair);
    at += gap;
    s4 = addProduct(s4, v128.load(at), pair);
    at += gap;
    s5 = addProduct(s5, v128.load(at), pair);
  }
  store<f64>(out, sumLanes(s0));
  store<f64>(out + outGap, sumLanes(s1));
  store<f64>(out + 2 * outGap, sumLanes(s2));
  store<f64>(out + 3 * outGap, sumLanes(s3));
  store<f64>(out + 4 * outGap, sumLanes(s4));
  store<f64>(out + 5 * outGap, sumLanes(s5));
}

function addOne(row: usize, weight: f64, width: usize, out: usize): void {
  const w = f64x2.splat(weight);
  for (let j: usize = 0; j < width; j += 16) {
    v128.store(out + j, addProduct(v128.load(out + j), v128.load(row + j), w));
  }
}

/** out += yᵢ·Aᵢ for the six rows i0 to i5. */
function addSix(
  A: usize,
  width: usize,
  y: usize,
  i0: i32,
  i1: i32,
  i2: i32,
  i3: i32,
  i4: i32,
  i5: i32,
  out: usize,
): void {
  const w0 = v128.load64_splat(y + bytes(i0));
  const w1 = v128.load64_splat(y + bytes(i1));
  const w2 = v128.load64_splat(y + bytes(i2));
  const w3 = v128.load64_splat(y + bytes(i3));
  const w4 = v128.load64_splat(y + bytes(i4));
  const w5 = v128.load64_splat(y + bytes(i5));
  // Each row is reached from the place in `out`, so the loop has one counter.
  const r0 = A + i0 * width - out;
  const r1 = A + i1 * width - out;
  const r2 = A + i2 * width - out;
  const r3 = A + i3 * width - out;
  const r4 = A + i4 * width - out;
  const r5 = A + i5 * width - out;
  for (let at = out, end = out + width; at < end; at += 16) {
    let sum = f64x2.mul(v128.load(at + r0), w0);
    sum = addProduct(sum, v128.load(at + r1), w1);
    sum = addProduct(sum, v128.load(at + r2), w2);
    sum = addProduct(sum, v128.load(at + r3), w3);
    sum = addProduct(sum, v128.load(at + r4), w4);
    sum = addProduct(sum, v128.load(at + r5), w5);
    v128.store(at, f64x2.add(sum, v128.load(at)));
  }
}

export function dotRows(A: i32, rows: i32, stride: i32, x: i32, out: i32): void {
  const width = bytes(stride);
  const sixth = rows / 6;
  for (let i = 0; i < sixth; i++) {
    const row = bytes(A + i * stride);
    inline.always(
      dotSix(row, sixth * width, bytes(x), false, 0, width, bytes(out + i), bytes(sixth)),
    );
  }
  for (let i = 6 * sixth; i < rows; i++) {
    store<f64>(bytes(out + i), dotOne(bytes(A + i * stride), bytes(x), width));
  }
}

export function dotRowsAtPairs(
  A: i32,
  rows: i32,
  stride: i32,
  x: i32,
  pairs: i32,
  count: i32,
  out: i32,
): void {
  const sixth = rows / 6;
  const gap = sixth * bytes(stride);
  const end = bytes(pairs) + 4 * count;
  for (let i = 0; i < sixth; i++) {
    const row = bytes(A + i * stride);
    inline.always(
      dotSix(row, gap, bytes(x), true, bytes(pairs), end, bytes(out + i), bytes(sixth)),
    );
  }
  dotRows(A + 6 * sixth * stride, rows - 6 * sixth, stride, x, out + 6 * sixth);
}

/** What it costs to step between a zero weight and another, in entries: a mispredicted branch. */
const SKIP_COST: f64 = 100;

function countNonzeros(y: usize, length: i32): i32 {
  let counts = i64x2.splat(0);
  for (let i = 0; i + 1 < length; i += 2) {
    counts = i64x2.sub(counts, f64x2.ne(v128.load(y + bytes(i)), f64x2.splat(0)));
  }
  const last = length % 2 !== 0 && load<f64>(y + bytes(length - 1)) !== 0;
  return i32(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)) + i32(last);
}

/** The first place from i on where y is not zero. There must be one. */
function nonzeroFrom(y: usize, i: i32): i32 {
  while (load<f64>(y + bytes(i)) === 0) i++;
  return i;
}

/** The place after the next `count` nonzeros of y. */
function skip(y: usize, i: i32, count: i32): i32 {
  for (; count > 0; i++) count -= i32(load<f64>(y + bytes(i)) !== 0);
  return i;
}

export function combineRows(A: i32, rows: i32, stride: i32, y: i32, out: i32): void {
  const width = bytes(stride);
  const weights = bytes(y);
  memory.fill(bytes(out), 0, width);
  const nonzeros = countNonzeros(weights, rows);
  const zeros = rows - nonzeros;
  const isFull = f64(zeros) * stride <= SKIP_COST * min(zeros, nonzeros);
  // Each cursor takes a sixth of the rows that are not skipped.
  const sixth = (isFull ? rows : nonzeros) / 6;
  let i0 = 0;
  let i1 = isFull ? sixth : skip(weights, i0, sixth);
  let i2 = isFull ? 2 * sixth : skip(weights, i1, sixth);
  let i3 = isFull ? 3 * sixth : skip(weights, i2, sixth);
  let i4 = isFull ? 4 * sixth : skip(weights, i3, sixth);
  let i5 = isFull ? 5 * sixth : skip(weights, i4, sixth);
  for (let k = 0; k < sixth; k++, i0++, i1++, i2++, i3++, i4++, i5++) {
    if (!isFull) {
      i0 = nonzeroFrom(weights, i0);
      i1 = nonzeroFrom(weights, i1);
      i2 = nonzeroFrom(weights, i2);
      i3 = nonzeroFrom(weights, i3);
      i4 = nonzeroFrom(weights, i4);
      i5 = nonzeroFrom(weights, i5);
    }
    inline.always(addSix(bytes(A), width, weights, i0, i1, i2, i3, i4, i5, bytes(out)));
  }
  for (let i = i5; i < rows; i++) {
    const weight = load<f64>(weights + bytes(i));
    if (weight !== 0) addOne(bytes(A + i * stride), weight, width, bytes(out));
  }
}

export function dotThenCombineRows(
  A: i32,
  rows: i32,
  stride: i32,
  x: i32,
  Ax: i32,
  out: i32,
): void {
  const width = bytes(stride);
  const n = rows / 6;
  memory.fill(bytes(out), 0, width);
  for (let i = 0; i < n; i++) {
    inline.always(
      dotSix(bytes(A + i * stride), n * width, bytes(x), false, 0, width, bytes(Ax + i), bytes(n)),
    );
    inline.always(
      addSix(
        bytes(A),
        width,
        bytes(Ax),
        i,
        i + n,
        i + 2 * n,
        i + 3 * n,
        i + 4 * n,
        i + 5 * n,
        bytes(out),
      ),
    );
  }
  for (let i = 6 * n; i < rows; i++) {
    const product = dotOne(bytes(A + i * stride), bytes(x), width);
    store<f64>(bytes(Ax + i), product);
    addOne(bytes(A + i * stride), product, width, bytes(out));
  }
}
