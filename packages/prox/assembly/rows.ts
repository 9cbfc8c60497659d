// Each kernel takes four rows at a time, so that a load from the vector serves four products.
import { addProduct, bytes, sumLanes } from "./lanes";

function dotFour(r0: usize, gap: usize, width: usize, x: usize, y: usize): void {
  const r1 = r0 + gap;
  const r2 = r1 + gap;
  const r3 = r2 + gap;
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let j: usize = 0; j < width; j += 16) {
    const pair = v128.load(x + j);
    s0 = addProduct(s0, v128.load(r0 + j), pair);
    s1 = addProduct(s1, v128.load(r1 + j), pair);
    s2 = addProduct(s2, v128.load(r2 + j), pair);
    s3 = addProduct(s3, v128.load(r3 + j), pair);
  }
  v128.store(y, sumLanes(s0, s1));
  v128.store(y, sumLanes(s2, s3), 16);
}

function subtractFromFour(r0: usize, gap: usize, width: usize, y: usize, x: usize): void {
  const r1 = r0 + gap;
  const r2 = r1 + gap;
  const r3 = r2 + gap;
  const y0 = f64x2.neg(v128.load64_splat(y));
  const y1 = f64x2.neg(v128.load64_splat(y, 8));
  const y2 = f64x2.neg(v128.load64_splat(y, 16));
  const y3 = f64x2.neg(v128.load64_splat(y, 24));
  for (let j: usize = 0; j < width; j += 16) {
    const pair = v128.load(x + j);
    v128.store(r0 + j, addProduct(v128.load(r0 + j), y0, pair));
    v128.store(r1 + j, addProduct(v128.load(r1 + j), y1, pair));
    v128.store(r2 + j, addProduct(v128.load(r2 + j), y2, pair));
    v128.store(r3 + j, addProduct(v128.load(r3 + j), y3, pair));
  }
}

export function dotRows(A: i32, stride: i32, rows: i32, length: i32, x: i32, y: i32): void {
  for (let i = 0; i < rows; i += 4) {
    inline.always(
      dotFour(bytes(A + i * stride), bytes(stride), bytes(length), bytes(x), bytes(y + i)),
    );
  }
}

export function subtractOuter(A: i32, stride: i32, rows: i32, length: i32, y: i32, x: i32): void {
  for (let i = 0; i < rows; i += 4) {
    const row = bytes(A + i * stride);
    inline.always(subtractFromFour(row, bytes(stride), bytes(length), bytes(y + i), bytes(x)));
  }
}

export function reflectRows(A: i32, stride: i32, rows: i32, length: i32, v: i32, work: i32): void {
  for (let i = 0; i < rows; i += 4) {
    const row = bytes(A + i * stride);
    inline.always(dotFour(row, bytes(stride), bytes(length), bytes(v), bytes(work)));
    inline.always(subtractFromFour(row, bytes(stride), bytes(length), bytes(work), bytes(v)));
  }
}

export function addRows(A: i32, stride: i32, rows: i32, length: i32, y: i32, x: i32): void {
  const gap = bytes(stride);
  const sums = bytes(x);
  for (let i = 0; i < rows; i += 4) {
    const r0 = bytes(A + i * stride);
    const r1 = r0 + gap;
    const r2 = r1 + gap;
    const r3 = r2 + gap;
    const y0 = v128.load64_splat(bytes(y + i));
    const y1 = v128.load64_splat(bytes(y + i), 8);
    const y2 = v128.load64_splat(bytes(y + i), 16);
    const y3 = v128.load64_splat(bytes(y + i), 24);
    for (let j: usize = 0, width = bytes(length); j < width; j += 16) {
      const first = addProduct(f64x2.mul(y0, v128.load(r0 + j)), y1, v128.load(r1 + j));
      const second = addProduct(f64x2.mul(y2, v128.load(r2 + j)), y3, v128.load(r3 + j));
      v128.store(sums + j, f64x2.add(v128.load(sums + j), f64x2.add(first, second)));
    }
  }
}

export function rotateRows(u: i32, v: i32, length: i32, cosine: f64, sine: f64): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (let p = bytes(u), q = bytes(v), end = p + bytes(length); p < end; p += 16, q += 16) {
    const upper = v128.load(p);
    const lower = v128.load(q);
    v128.store(p, f64x2.sub(f64x2.mul(c, upper), f64x2.mul(s, lower)));
    v128.store(q, addProduct(f64x2.mul(c, lower), s, upper));
  }
}
