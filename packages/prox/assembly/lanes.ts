export { addProduct, bytes } from "../../../assembly/lanes";

/** The sum of the lanes of `first`, beside that of `second`. */
export function sumLanes(first: v128, second: v128): v128 {
  return f64x2.add(i64x2.shuffle(first, second, 0, 2), i64x2.shuffle(first, second, 1, 3));
}
