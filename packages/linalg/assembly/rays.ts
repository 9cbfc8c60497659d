import { addProduct, bytes } from "./lanes";

/** Added to a whole number, this leaves it in the low bits. */
const SHIFTER: f64 = 2 ** 52;

function placesOf(floors: v128): v128 {
  return i32x4.shl(f64x2.add(floors, f64x2.splat(SHIFTER)), 4);
}

export function gatherRays(
  pairs: i32,
  rays: i32,
  first: i32,
  end: i32,
  start: f64,
  perRay: f64,
  weight: f64,
): void {
  const weights = f64x2.splat(weight);
  let counts = f64x2(first, first + 1);
  let t = first;
  for (; t + 1 < end; t += 2) {
    const positions = addProduct(f64x2.splat(start), counts, f64x2.splat(perRay));
    const floors = f64x2.floor(positions);
    const places = placesOf(floors);
    const a = v128.load(bytes(pairs) + i32x4.extract_lane(places, 0));
    const b = v128.load(bytes(pairs) + i32x4.extract_lane(places, 2));
    const values = addProduct(
      v128.shuffle<f64>(a, b, 0, 2),
      f64x2.sub(positions, floors),
      v128.shuffle<f64>(a, b, 1, 3),
    );
    v128.store(bytes(rays + t), addProduct(v128.load(bytes(rays + t)), weights, values));
    counts = f64x2.add(counts, f64x2.splat(2));
  }
  if (t >= end) return;
  const position = start + (t as f64) * perRay;
  const at = bytes(pairs + 2 * (position as i32));
  const value = load<f64>(at) + (position - Math.floor(position)) * load<f64>(at, 8);
  store<f64>(bytes(rays + t), load<f64>(bytes(rays + t)) + weight * value);
}

export function scatterRays(
  pairs: i32,
  rays: i32,
  first: i32,
  end: i32,
  start: f64,
  perRay: f64,
  weight: f64,
): void {
  const weights = f64x2.splat(weight);
  let counts = f64x2(first, first + 1);
  for (let t = first; t < end; t += 2) {
    const positions = addProduct(f64x2.splat(start), counts, f64x2.splat(perRay));
    const floors = f64x2.floor(positions);
    const places = placesOf(floors);
    const values = f64x2.mul(weights, v128.load(bytes(rays + t)));
    const parts = f64x2.mul(values, f64x2.sub(positions, floors));
    const a = bytes(pairs) + i32x4.extract_lane(places, 0);
    v128.store(a, f64x2.add(v128.load(a), v128.shuffle<f64>(values, parts, 0, 2)));
    if (t + 1 === end) return;
    const b = bytes(pairs) + i32x4.extract_lane(places, 2);
    v128.store(b, f64x2.add(v128.load(b), v128.shuffle<f64>(values, parts, 1, 3)));
    counts = f64x2.add(counts, f64x2.splat(2));
  }
}
