// Four rows at a time share each load of the vector. Widths are in bytes, and multiples of 16.
import { addProduct, bytes, sumLanes } from "./lanes";

function dotOne(row: usize, x: usize, width: usize): f64 {
  let sum = f64x2.splat(0);
  for (let j: usize = 0; j < width; j += 16) {
    sum = addProduct(sum, v128.load(row + j), v128.load(x + j));
  }
  return sumLanes(sum);
}

function dotFour(row: usize, x: usize, width: usize, out: usize): void {
  const twice = 2 * width;
  const thrice = 3 * width;
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = row + width; row < end; row += 16, x += 16) {
    const pair = v128.load(x);
    s0 = addProduct(s0, v128.load(row), pair);
    s1 = addProduct(s1, v128.load(row + width), pair);
    s2 = addProduct(s2, v128.load(row + twice), pair);
    s3 = addProduct(s3, v128.load(row + thrice), pair);
  }
  store<f64>(out, sumLanes(s0));
  store<f64>(out, sumLanes(s1), 8);
  store<f64>(out, sumLanes(s2), 16);
  store<f64>(out, sumLanes(s3), 24);
}

function addOne(row: usize, weight: f64, width: usize, out: usize): void {
  const w = f64x2.splat(weight);
  for (let j: usize = 0; j < width; j += 16) {
    v128.store(out + j, addProduct(v128.load(out + j), v128.load(row + j), w));
  }
}

/** out += yᵢ·Aᵢ for the four rows i0 to i3. */
function addFour(
  A: usize,
  width: usize,
  y: usize,
  i0: i32,
  i1: i32,
  i2: i32,
  i3: i32,
  out: usize,
): void {
  const w0 = v128.load64_splat(y + bytes(i0));
  const w1 = v128.load64_splat(y + bytes(i1));
  const w2 = v128.load64_splat(y + bytes(i2));
  const w3 = v128.load64_splat(y + bytes(i3));
  const r0 = A + i0 * width;
  const r1 = A + i1 * width;
  const r2 = A + i2 * width;
  const r3 = A + i3 * width;
  for (let j: usize = 0; j < width; j += 16) {
    const low = addProduct(f64x2.mul(v128.load(r0 + j), w0), v128.load(r1 + j), w1);
    const high = addProduct(f64x2.mul(v128.load(r2 + j), w2), v128.load(r3 + j), w3);
    v128.store(out + j, f64x2.add(v128.load(out + j), f64x2.add(low, high)));
  }
}

export function dotRows(A: i32, rows: i32, stride: i32, x: i32, out: i32): void {
  const width = bytes(stride);
  let i = 0;
  for (; i + 4 <= rows; i += 4) dotFour(bytes(A + i * stride), bytes(x), width, bytes(out + i));
  for (; i < rows; i++) store<f64>(bytes(out + i), dotOne(bytes(A + i * stride), bytes(x), width));
}

export function combineRows(A: i32, rows: i32, stride: i32, y: i32, out: i32): void {
  const width = bytes(stride);
  memory.fill(bytes(out), 0, width);
  // Rows with a nonzero weight wait here until there are four.
  let i0 = -1;
  let i1 = -1;
  let i2 = -1;
  for (let i = 0; i < rows; i++) {
    if (load<f64>(bytes(y + i)) === 0) continue;
    if (i0 < 0) i0 = i;
    else if (i1 < 0) i1 = i;
    else if (i2 < 0) i2 = i;
    else {
      addFour(bytes(A), width, bytes(y), i0, i1, i2, i, bytes(out));
      i0 = i1 = i2 = -1;
    }
  }
  if (i0 >= 0) addOne(bytes(A + i0 * stride), load<f64>(bytes(y + i0)), width, bytes(out));
  if (i1 >= 0) addOne(bytes(A + i1 * stride), load<f64>(bytes(y + i1)), width, bytes(out));
  if (i2 >= 0) addOne(bytes(A + i2 * stride), load<f64>(bytes(y + i2)), width, bytes(out));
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
  memory.fill(bytes(out), 0, width);
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    dotFour(bytes(A + i * stride), bytes(x), width, bytes(Ax + i));
    addFour(bytes(A), width, bytes(Ax), i, i + 1, i + 2, i + 3, bytes(out));
  }
  for (; i < rows; i++) {
    const product = dotOne(bytes(A + i * stride), bytes(x), width);
    store<f64>(bytes(Ax + i), product);
    addOne(bytes(A + i * stride), product, width, bytes(out));
  }
}
