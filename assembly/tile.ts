import { addProduct } from "./lanes";

/**
 * out ← four rows by four columns of UᵀV: six loads feed eight products. In bytes, the rows of U lie
 * `uGap` apart, those of V and of the result `gap` apart, and V spans `length`.
 */
export function multiplyTile(
  u: usize,
  uGap: usize,
  v: usize,
  gap: usize,
  length: usize,
  out: usize,
): void {
  let s0 = f64x2.splat(0);
  let t0 = s0;
  let s1 = s0;
  let t1 = s0;
  let s2 = s0;
  let t2 = s0;
  let s3 = s0;
  let t3 = s0;
  for (const end = v + length; v < end; u += uGap, v += gap) {
    const left = v128.load(v);
    const right = v128.load(v, 16);
    let weight = v128.load64_splat(u);
    s0 = addProduct(s0, left, weight);
    t0 = addProduct(t0, right, weight);
    weight = v128.load64_splat(u, 8);
    s1 = addProduct(s1, left, weight);
    t1 = addProduct(t1, right, weight);
    weight = v128.load64_splat(u, 16);
    s2 = addProduct(s2, left, weight);
    t2 = addProduct(t2, right, weight);
    weight = v128.load64_splat(u, 24);
    s3 = addProduct(s3, left, weight);
    t3 = addProduct(t3, right, weight);
  }
  v128.store(out, s0);
  v128.store(out, t0, 16);
  v128.store(out + gap, s1);
  v128.store(out + gap, t1, 16);
  v128.store(out + 2 * gap, s2);
  v128.store(out + 2 * gap, t2, 16);
  v128.store(out + 3 * gap, s3);
  v128.store(out + 3 * gap, t3, 16);
}
