// This folder has what the kernels of linalg and of prox share. Each package compiles its own copy.

/** The byte offset of an address, which counts doubles. */
export function bytes(doubles: i32): usize {
  return (doubles as usize) << 3;
}

/** sum + a·b in both lanes. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}
