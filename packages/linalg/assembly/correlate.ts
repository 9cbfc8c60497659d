import { addProduct, bytes } from "./lanes";

// Twelve sums stay in registers while the taps go by.
export function correlate(signal: i32, length: i32, taps: i32, count: i32): void {
  const lastTap = bytes(taps + 2 * count);
  for (let at = bytes(signal), end = bytes(signal + length); at < end; at += 96) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let tap = bytes(taps); tap < lastTap; tap += 16) {
      const weight = v128.load64_splat(tap);
      const from = at + bytes(load<i32>(tap, 8));
      s0 = addProduct(s0, v128.load(from), weight);
      s1 = addProduct(s1, v128.load(from, 16), weight);
      s2 = addProduct(s2, v128.load(from, 32), weight);
      s3 = addProduct(s3, v128.load(from, 48), weight);
      s4 = addProduct(s4, v128.load(from, 64), weight);
      s5 = addProduct(s5, v128.load(from, 80), weight);
    }
    v128.store(at, s0);
    v128.store(at, s1, 16);
    v128.store(at, s2, 32);
    v128.store(at, s3, 48);
    v128.store(at, s4, 64);
    v128.store(at, s5, 80);
  }
}
