// Dense products in single precision: twice the lanes, and half the memory to read.
import { addProductOf, bytes, sumLanesOf } from "./lanes";
import { nextWeighted } from "./runs";

function singleAt(array: i32, i: i32): usize {
  return bytes(array) + ((i as usize) << 2);
}

export function dotSingleRows(A: i32, rows: i32, stride: i32, x: i32, out: i32): void {
  const width = bytes(stride);
  const quarter = rows >> 2;
  const gap = width * quarter;
  for (let i = 0; i < quarter; i++) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    const r0 = bytes(A + i * stride);
    const r1 = r0 + gap;
    const r2 = r1 + gap;
    const r3 = r2 + gap;
    for (let j: usize = 0; j < width; j += 16) {
      const four = v128.load(bytes(x) + j);
      s0 = addProductOf<f32>(s0, v128.load(r0 + j), four);
      s1 = addProductOf<f32>(s1, v128.load(r1 + j), four);
      s2 = addProductOf<f32>(s2, v128.load(r2 + j), four);
      s3 = addProductOf<f32>(s3, v128.load(r3 + j), four);
    }
    store<f32>(singleAt(out, i), f32(sumLanesOf<f32>(s0)));
    store<f32>(singleAt(out, i + quarter), f32(sumLanesOf<f32>(s1)));
    store<f32>(singleAt(out, i + 2 * quarter), f32(sumLanesOf<f32>(s2)));
    store<f32>(singleAt(out, i + 3 * quarter), f32(sumLanesOf<f32>(s3)));
  }
}

export function combineSingleRows(A: i32, rows: i32, stride: i32, y: i32, out: i32): void {
  const width = bytes(stride);
  const sums = bytes(out);
  memory.fill(sums, 0, width);
  for (let i0 = nextWeighted<f32>(y, 0, rows); i0 < rows; ) {
    const i1 = nextWeighted<f32>(y, i0 + 1, rows);
    const i2 = nextWeighted<f32>(y, i1 + 1, rows);
    const i3 = nextWeighted<f32>(y, i2 + 1, rows);
    const w0 = v128.load32_splat(singleAt(y, i0));
    const w1 = i1 < rows ? v128.load32_splat(singleAt(y, i1)) : f32x4.splat(0);
    const w2 = i2 < rows ? v128.load32_splat(singleAt(y, i2)) : f32x4.splat(0);
    const w3 = i3 < rows ? v128.load32_splat(singleAt(y, i3)) : f32x4.splat(0);
    const r0 = bytes(A + i0 * stride);
    const r1 = bytes(A + min(i1, rows - 1) * stride);
    const r2 = bytes(A + min(i2, rows - 1) * stride);
    const r3 = bytes(A + min(i3, rows - 1) * stride);
    for (let j: usize = 0; j < width; j += 16) {
      const low = addProductOf<f32>(f32x4.mul(v128.load(r0 + j), w0), v128.load(r1 + j), w1);
      const high = addProductOf<f32>(f32x4.mul(v128.load(r2 + j), w2), v128.load(r3 + j), w3);
      v128.store(sums + j, f32x4.add(v128.load(sums + j), f32x4.add(low, high)));
    }
    i0 = nextWeighted<f32>(y, i3 + 1, rows);
  }
}
