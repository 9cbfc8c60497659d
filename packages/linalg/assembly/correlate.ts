import { addProductOf, bytes } from "./lanes";

/** Six vectors of sums stay in registers while the taps go by. Addresses are in bytes. */
export function correlateOf<T>(signal: usize, end: usize, taps: usize, lastTap: usize): void {
  for (let at = signal; at < end; at += 96) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let tap = taps; tap < lastTap; tap += 16) {
      const weight = v128.load_splat<T>(tap);
      const from = at + sizeof<T>() * load<u32>(tap, 8);
      s0 = addProductOf<T>(s0, v128.load(from), weight);
      s1 = addProductOf<T>(s1, v128.load(from, 16), weight);
      s2 = addProductOf<T>(s2, v128.load(from, 32), weight);
      s3 = addProductOf<T>(s3, v128.load(from, 48), weight);
      s4 = addProductOf<T>(s4, v128.load(from, 64), weight);
      s5 = addProductOf<T>(s5, v128.load(from, 80), weight);
    }
    v128.store(at, s0);
    v128.store(at, s1, 16);
    v128.store(at, s2, 32);
    v128.store(at, s3, 48);
    v128.store(at, s4, 64);
    v128.store(at, s5, 80);
  }
}

export function correlate(signal: i32, length: i32, taps: i32, count: i32): void {
  correlateOf<f64>(bytes(signal), bytes(signal + length), bytes(taps), bytes(taps + 2 * count));
}
