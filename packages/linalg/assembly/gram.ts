// Inner products of rows. They are taken a stretch of the rows at a time, which keeps the rows in
// the cache and the rounding of long ones small.
import { addProduct, bytes, sumLanes } from "./lanes";

/** In doubles: six of them stay in the first-level cache. */
const STRETCH = 512;
/** Doubles in a panel of rows that stays in the second-level cache. */
const PANEL = 49152;

function put(entry: i32, lanes: v128, adds: bool): void {
  store<f64>(bytes(entry), sumLanes(lanes) + (adds ? load<f64>(bytes(entry)) : 0));
}

/** Rows i to i + 3 against rows j and j + 1: six loads feed eight products. */
function crossTile(
  A: i32,
  length: i32,
  stretch: i32,
  i: i32,
  j: i32,
  G: i32,
  stride: i32,
  adds: bool,
): void {
  const width = bytes(length);
  const a0 = bytes(A + i * length);
  const a1 = a0 + width;
  const a2 = a1 + width;
  const a3 = a2 + width;
  const b0 = bytes(A + j * length);
  const b1 = b0 + width;
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s10 = s00;
  let s11 = s00;
  let s20 = s00;
  let s21 = s00;
  let s30 = s00;
  let s31 = s00;
  // Two pairs a turn share the arithmetic of their addresses.
  for (let k: usize = 0, end = bytes(stretch); k < end; k += 32) {
    let u = v128.load(b0 + k);
    let v = v128.load(b1 + k);
    let a = v128.load(a0 + k);
    s00 = addProduct(s00, a, u);
    s01 = addProduct(s01, a, v);
    a = v128.load(a1 + k);
    s10 = addProduct(s10, a, u);
    s11 = addProduct(s11, a, v);
    a = v128.load(a2 + k);
    s20 = addProduct(s20, a, u);
    s21 = addProduct(s21, a, v);
    a = v128.load(a3 + k);
    s30 = addProduct(s30, a, u);
    s31 = addProduct(s31, a, v);
    u = v128.load(b0 + k, 16);
    v = v128.load(b1 + k, 16);
    a = v128.load(a0 + k, 16);
    s00 = addProduct(s00, a, u);
    s01 = addProduct(s01, a, v);
    a = v128.load(a1 + k, 16);
    s10 = addProduct(s10, a, u);
    s11 = addProduct(s11, a, v);
    a = v128.load(a2 + k, 16);
    s20 = addProduct(s20, a, u);
    s21 = addProduct(s21, a, v);
    a = v128.load(a3 + k, 16);
    s30 = addProduct(s30, a, u);
    s31 = addProduct(s31, a, v);
  }
  const corner = G + i * stride + j;
  inline.always(put(corner, s00, adds));
  inline.always(put(corner + 1, s01, adds));
  inline.always(put(corner + stride, s10, adds));
  inline.always(put(corner + stride + 1, s11, adds));
  inline.always(put(corner + 2 * stride, s20, adds));
  inline.always(put(corner + 2 * stride + 1, s21, adds));
  inline.always(put(corner + 3 * stride, s30, adds));
  inline.always(put(corner + 3 * stride + 1, s31, adds));
}

export function crossRows(A: i32, length: i32, from: i32, to: i32, G: i32, stride: i32): void {
  for (let done = 0; done < length; done += STRETCH) {
    const stretch = min(STRETCH, length - done);
    const panel = (PANEL / stretch) & ~3;
    for (let start = 0; start < to; start += panel) {
      for (let i = max(from, start); i < to; i += 4) {
        for (let j = start, end = min(start + panel, i + 4); j < end; j += 2) {
          crossTile(A + done, length, stretch, i, j, G, stride, done > 0);
        }
      }
    }
  }
}
