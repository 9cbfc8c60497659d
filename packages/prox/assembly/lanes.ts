/** The byte offset of an address, which counts doubles. */
export function bytes(doubles: i32): usize {
  return (doubles as usize) << 3;
}

/** sum + a·b in both lanes. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The sum of the lanes of `first`, beside that of `second`. */
export function sumLanes(first: v128, second: v128): v128 {
  return f64x2.add(i64x2.shuffle(first, second, 0, 2), i64x2.shuffle(first, second, 1, 3));
}
