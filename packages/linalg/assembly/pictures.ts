// Pictures in single precision. Addresses and lengths are in bytes; src/pictures/single-kernels.ts has the rest.
import { addProductOf, sumLanesOf } from "./lanes";

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return addProductOf<f32>(sum, a, b);
}

function difference(at: usize, offset: usize): v128 {
  return f32x4.sub(v128.load(at + offset), v128.load(at));
}

export function descendLine(
  x: usize,
  z: usize,
  KTy: usize,
  center: usize,
  length: usize,
  share: f32,
  tau: f32,
  pull: f32,
  low: f32,
  high: f32,
): void {
  const shares = f32x4.splat(share);
  const taus = f32x4.splat(tau / (1 + tau * pull));
  const pulls = f32x4.splat(pull);
  const lows = f32x4.splat(low);
  const highs = f32x4.splat(high);
  for (let i: usize = 0; i < length; i += 16) {
    const old = v128.load(z + i);
    const mixed = addProduct(old, shares, f32x4.sub(v128.load(x + i), old));
    const toward = f32x4.mul(pulls, f32x4.sub(v128.load(center + i), mixed));
    const moved = addProduct(mixed, taus, f32x4.sub(toward, v128.load(KTy + i)));
    v128.store(z + i, mixed);
    v128.store(x + i, f32x4.pmin(f32x4.pmax(moved, lows), highs));
  }
}

export function stretchColours(from: usize, to: usize, stride: usize, chroma: f32): void {
  const factor = f32x4.splat(chroma);
  const share = f32x4.splat((1 - chroma) / 3);
  for (let i: usize = 0; i < stride; i += 16) {
    const red = v128.load(from + i);
    const green = v128.load(from + i + stride);
    const blue = v128.load(from + i + 2 * stride);
    const grey = f32x4.mul(share, f32x4.add(f32x4.add(red, green), blue));
    v128.store(to + i, addProduct(grey, factor, red));
    v128.store(to + i + stride, addProduct(grey, factor, green));
    v128.store(to + i + 2 * stride, addProduct(grey, factor, blue));
  }
}

export function ascendAxis(
  x: usize,
  next: usize,
  steps: usize,
  y: usize,
  out: usize,
  squares: usize,
  stride: usize,
  length: usize,
  sigma: f32,
): void {
  const sigmas = f32x4.splat(sigma);
  for (let start: usize = 0; start < length; start += stride) {
    for (let i: usize = 0; i < stride; i += 16) {
      const step = f32x4.mul(sigmas, v128.load(steps + i));
      const v = addProduct(v128.load(y + start + i), step, difference(x + start + i, next - x));
      v128.store(out + start + i, v);
      v128.store(squares + i, addProduct(v128.load(squares + i), v, v));
    }
  }
}

export function projectLine(
  out: usize,
  y: usize,
  squares: usize,
  stride: usize,
  length: usize,
  radius: f32,
  reach: f32,
): f64 {
  const radii = f32x4.splat(radius);
  const reaches = f32x4.splat(reach);
  for (let at = squares; at < squares + stride; at += 16) {
    v128.store(at, f32x4.div(radii, f32x4.pmax(f32x4.sqrt(v128.load(at)), reaches)));
  }
  let moved = f32x4.splat(0);
  for (let start: usize = 0; start < length; start += stride) {
    for (let i: usize = 0; i < stride; i += 16) {
      const projected = f32x4.mul(v128.load(out + start + i), v128.load(squares + i));
      const move = f32x4.sub(projected, v128.load(y + start + i));
      v128.store(out + start + i, projected);
      moved = addProduct(moved, move, move);
    }
  }
  return sumLanesOf<f32>(moved);
}

export function sumNorms(squares: usize, length: usize, smoothing: f32): f64 {
  const knees = f32x4.splat(smoothing);
  const bend = f32x4.splat(smoothing > 0 ? 0.5 / smoothing : 0);
  let total = f32x4.splat(0);
  for (let at = squares; at < squares + length; at += 16) {
    const norms = f32x4.sqrt(v128.load(at));
    const below = f32x4.pmin(norms, knees);
    total = f32x4.add(total, addProduct(f32x4.sub(norms, below), f32x4.mul(bend, below), below));
  }
  return sumLanesOf<f32>(total);
}

export function divergeLine(
  y: usize,
  above: usize,
  before: usize,
  out: usize,
  length: usize,
  across: f32,
  down: f32,
  through: f32,
): void {
  const acrosses = f32x4.splat(across);
  const downs = f32x4.splat(down);
  for (let i: usize = 0; i < length; i += 16) {
    const fromLeft = f32x4.sub(v128.load(y + i - 4), v128.load(y + i));
    const fromAbove = f32x4.sub(v128.load(above + i), v128.load(y + length + i));
    v128.store(out + i, addProduct(f32x4.mul(acrosses, fromLeft), downs, fromAbove));
  }
  const throughs = f32x4.splat(through);
  for (let i: usize = 0; through !== 0 && i < length; i += 16) {
    const fromBefore = f32x4.sub(v128.load(before + i), v128.load(y + 2 * length + i));
    v128.store(out + i, addProduct(v128.load(out + i), throughs, fromBefore));
  }
}

export function combineLine(out: usize, p: f32, a: usize, q: f32, b: usize, length: usize): void {
  const ps = f32x4.splat(p);
  const qs = f32x4.splat(q);
  for (let i: usize = 0; i < length; i += 16) {
    v128.store(out + i, addProduct(f32x4.mul(ps, v128.load(a + i)), qs, v128.load(b + i)));
  }
}

export function dotLine(a: usize, b: usize, length: usize): f64 {
  let total = f32x4.splat(0);
  for (let i: usize = 0; i < length; i += 16) {
    total = addProduct(total, v128.load(a + i), v128.load(b + i));
  }
  return sumLanesOf<f32>(total);
}

export function squaredDistanceLine(a: usize, b: usize, length: usize): f64 {
  let total = f32x4.splat(0);
  for (let i: usize = 0; i < length; i += 16) {
    const apart = f32x4.sub(v128.load(a + i), v128.load(b + i));
    total = addProduct(total, apart, apart);
  }
  return sumLanesOf<f32>(total);
}

export function leastDotLine(a: usize, length: usize, low: f32, high: f32): f64 {
  const lows = f32x4.splat(low);
  const highs = f32x4.splat(high);
  let total = f32x4.splat(0);
  for (let at = a; at < a + length; at += 16) {
    const slopes = v128.load(at);
    total = f32x4.add(total, f32x4.pmin(f32x4.mul(slopes, lows), f32x4.mul(slopes, highs)));
  }
  return sumLanesOf<f32>(total);
}

// Thirty-two sums stay in registers while the taps go by.
export function correlateSingles(signal: usize, length: usize, taps: usize, lastTap: usize): void {
  for (let at = signal; at < signal + length; at += 128) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let tap = taps; tap < lastTap; tap += 8) {
      const weight = v128.load32_splat(tap);
      const from = at + load<u32>(tap, 4);
      s0 = addProduct(s0, v128.load(from), weight);
      s1 = addProduct(s1, v128.load(from, 16), weight);
      s2 = addProduct(s2, v128.load(from, 32), weight);
      s3 = addProduct(s3, v128.load(from, 48), weight);
      s4 = addProduct(s4, v128.load(from, 64), weight);
      s5 = addProduct(s5, v128.load(from, 80), weight);
      s6 = addProduct(s6, v128.load(from, 96), weight);
      s7 = addProduct(s7, v128.load(from, 112), weight);
    }
    v128.store(at, s0);
    v128.store(at, s1, 16);
    v128.store(at, s2, 32);
    v128.store(at, s3, 48);
    v128.store(at, s4, 64);
    v128.store(at, s5, 80);
    v128.store(at, s6, 96);
    v128.store(at, s7, 112);
  }
}
