export { addProduct, bytes } from "../../../assembly/lanes";

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** `addProduct` in lanes of T, which is f32 or f64. */
export function addProductOf<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

export function sumLanesOf<T>(lanes: v128): f64 {
  if (sizeof<T>() === 8) return sumLanes(lanes);
  const high = i64x2.shuffle(lanes, lanes, 1, 0);
  return sumLanes(f64x2.add(f64x2.promote_low_f32x4(lanes), f64x2.promote_low_f32x4(high)));
}
