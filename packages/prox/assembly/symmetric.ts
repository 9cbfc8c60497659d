import { addProduct, bytes, sumLanes } from "./lanes";

export function multiplySymmetric(A: i32, stride: i32, order: i32, x: i32, y: i32): void {
  const gap = bytes(stride);
  const input = bytes(x);
  const output = bytes(y);
  for (let i = 0; i < order; i += 4) {
    const r0 = bytes(A + i * stride);
    const r1 = r0 + gap;
    const r2 = r1 + gap;
    const r3 = r2 + gap;
    const width = bytes(i);
    const x0 = v128.load64_splat(input + width);
    const x1 = v128.load64_splat(input + width, 8);
    const x2 = v128.load64_splat(input + width, 16);
    const x3 = v128.load64_splat(input + width, 24);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let j: usize = 0;
    for (; j < width; j += 16) {
      const pair = v128.load(input + j);
      let a = v128.load(r0 + j);
      let mirrored = addProduct(v128.load(output + j), a, x0);
      s0 = addProduct(s0, a, pair);
      a = v128.load(r1 + j);
      mirrored = addProduct(mirrored, a, x1);
      s1 = addProduct(s1, a, pair);
      a = v128.load(r2 + j);
      mirrored = addProduct(mirrored, a, x2);
      s2 = addProduct(s2, a, pair);
      a = v128.load(r3 + j);
      v128.store(output + j, addProduct(mirrored, a, x3));
      s3 = addProduct(s3, a, pair);
    }
    for (; j < width + 32; j += 16) {
      const pair = v128.load(input + j);
      s0 = addProduct(s0, v128.load(r0 + j), pair);
      s1 = addProduct(s1, v128.load(r1 + j), pair);
      s2 = addProduct(s2, v128.load(r2 + j), pair);
      s3 = addProduct(s3, v128.load(r3 + j), pair);
    }
    v128.store(output + width, sumLanes(s0, s1));
    v128.store(output + width, sumLanes(s2, s3), 16);
  }
}

function subtractBoth(place: usize, u: v128, v: v128, uOfRow: v128, vOfRow: v128): void {
  v128.store(place, f64x2.sub(v128.load(place), addProduct(f64x2.mul(uOfRow, v), vOfRow, u)));
}

export function updateSymmetric(A: i32, stride: i32, order: i32, u: i32, v: i32): void {
  const gap = bytes(stride);
  const first = bytes(u);
  const second = bytes(v);
  for (let i = 0; i < order; i += 4) {
    const r0 = bytes(A + i * stride);
    const r1 = r0 + gap;
    const r2 = r1 + gap;
    const r3 = r2 + gap;
    const u0 = v128.load64_splat(first + bytes(i));
    const u1 = v128.load64_splat(first + bytes(i), 8);
    const u2 = v128.load64_splat(first + bytes(i), 16);
    const u3 = v128.load64_splat(first + bytes(i), 24);
    const v0 = v128.load64_splat(second + bytes(i));
    const v1 = v128.load64_splat(second + bytes(i), 8);
    const v2 = v128.load64_splat(second + bytes(i), 16);
    const v3 = v128.load64_splat(second + bytes(i), 24);
    for (let j: usize = 0, width = bytes(i + 4); j < width; j += 16) {
      const ofU = v128.load(first + j);
      const ofV = v128.load(second + j);
      inline.always(subtractBoth(r0 + j, ofU, ofV, u0, v0));
      inline.always(subtractBoth(r1 + j, ofU, ofV, u1, v1));
      inline.always(subtractBoth(r2 + j, ofU, ofV, u2, v2));
      inline.always(subtractBoth(r3 + j, ofU, ofV, u3, v3));
    }
  }
}
