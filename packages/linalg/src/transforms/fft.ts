// Fourier transforms of a power-of-two length. A complex vector holds real and imaginary parts in
// turn. The spectrum is in bit-reversed order, which a convolution never needs to undo.

/** The least power of two that is at least n. */
export function powerOfTwo(n: number): number {
  return n <= 1 ? 1 : 2 ** (32 - Math.clz32(n - 1));
}

/** The complex vector with entries exp(i·angle(k)). */
export function phases(length: number, angle: (k: number) => number): Float64Array {
  const z = new Float64Array(2 * length);
  for (let k = 0; k < length; k++) {
    z[2 * k] = Math.cos(angle(k));
    z[2 * k + 1] = Math.sin(angle(k));
  }
  return z;
}

/** zₖ ← zₖ·wₖ over the length of w, or zₖ·conj(wₖ) where `sign` is −1. */
export function multiplyComplex(z: Float64Array, w: Float64Array, sign: 1 | -1 = 1): void {
  for (let k = 0; k < w.length; k += 2) {
    const real = z[k];
    const imaginary = z[k + 1];
    z[k] = real * w[k] - imaginary * sign * w[k + 1];
    z[k + 1] = real * sign * w[k + 1] + imaginary * w[k];
  }
}

export function reverseBits(k: number, length: number): number {
  let reversed = 0;
  for (let bit = 1; bit < length; bit *= 2) reversed = 2 * reversed + (k & bit ? 1 : 0);
  return reversed;
}

export interface Fft {
  /** zₖ ← Σⱼ zⱼ·exp(−2πijk/n), left at place reverseBits(k). */
  forward(z: Float64Array): void;
  /** The adjoint of `forward`, which is n times its inverse. */
  backward(z: Float64Array): void;
}

/**
 * Each step splits a polynomial modulo z⁴ᵐ − w⁴ into its four remainders, so a block has one
 * twiddle w throughout, and the recursion keeps it in cache.
 */
export function fft(length: number): Fft {
  const half = Math.max(1, length / 2);
  const twiddles = phases(half, (b) => (-Math.PI * reverseBits(b, half)) / half);
  const isPowerOfFour = Math.clz32(length) % 2 === 1;

  /** `size` counts doubles. */
  function split(z: Float64Array, start: number, size: number, block: number): void {
    const q = size >> 2;
    const ur = twiddles[4 * block];
    const ui = twiddles[4 * block + 1];
    const vr = twiddles[2 * block];
    const vi = twiddles[2 * block + 1];
    const wr = ur * vr - ui * vi;
    const wi = ur * vi + ui * vr;
    for (let a = start, end = start + q; a < end; a += 2) {
      const b = (a + q) | 0;
      const c = (b + q) | 0;
      const d = (c + q) | 0;
      const br = z[b] * ur - z[b + 1] * ui;
      const bi = z[b] * ui + z[b + 1] * ur;
      const cr = z[c] * vr - z[c + 1] * vi;
      const ci = z[c] * vi + z[c + 1] * vr;
      const dr = z[d] * wr - z[d + 1] * wi;
      const di = z[d] * wi + z[d + 1] * wr;
      const ar = z[a];
      const ai = z[a + 1];
      z[a] = ar + cr + (br + dr);
      z[a + 1] = ai + ci + (bi + di);
      z[b] = ar + cr - (br + dr);
      z[b + 1] = ai + ci - (bi + di);
      z[c] = ar - cr + (bi - di);
      z[c + 1] = ai - ci - (br - dr);
      z[d] = ar - cr - (bi - di);
      z[d + 1] = ai - ci + (br - dr);
    }
    if (q > 2) for (let k = 0; k < 4; k++) split(z, start + k * q, q, 4 * block + k);
  }

  function merge(z: Float64Array, start: number, size: number, block: number): void {
    const q = size >> 2;
    if (q > 2) for (let k = 0; k < 4; k++) merge(z, start + k * q, q, 4 * block + k);
    const ur = twiddles[4 * block];
    const ui = -twiddles[4 * block + 1];
    const vr = twiddles[2 * block];
    const vi = -twiddles[2 * block + 1];
    const wr = ur * vr - ui * vi;
    const wi = ur * vi + ui * vr;
    for (let a = start, end = start + q; a < end; a += 2) {
      const b = (a + q) | 0;
      const c = (b + q) | 0;
      const d = (c + q) | 0;
      const lowR = z[a] + z[b];
      const lowI = z[a + 1] + z[b + 1];
      const highR = z[c] + z[d];
      const highI = z[c + 1] + z[d + 1];
      const evenR = z[a] - z[b];
      const evenI = z[a + 1] - z[b + 1];
      const oddR = z[d + 1] - z[c + 1];
      const oddI = z[c] - z[d];
      z[a] = lowR + highR;
      z[a + 1] = lowI + highI;
      z[b] = (evenR + oddR) * ur - (evenI + oddI) * ui;
      z[b + 1] = (evenR + oddR) * ui + (evenI + oddI) * ur;
      z[c] = (lowR - highR) * vr - (lowI - highI) * vi;
      z[c + 1] = (lowR - highR) * vi + (lowI - highI) * vr;
      z[d] = (evenR - oddR) * wr - (evenI - oddI) * wi;
      z[d + 1] = (evenR - oddR) * wi + (evenI - oddI) * wr;
    }
  }

  /** The step of radix 2 that leaves two powers of four. It is its own adjoint. */
  function halve(z: Float64Array): void {
    for (let k = 0; k < length; k++) {
      const other = z[k + length];
      z[k + length] = z[k] - other;
      z[k] += other;
    }
  }

  const blocks = length < 4 ? 0 : isPowerOfFour ? 1 : 2;
  const size = isPowerOfFour ? 2 * length : length;
  return {
    forward(z): void {
      if (!isPowerOfFour) halve(z);
      for (let block = 0; block < blocks; block++) split(z, block * size, size, block);
    },
    backward(z): void {
      for (let block = 0; block < blocks; block++) merge(z, block * size, size, block);
      if (!isPowerOfFour) halve(z);
    },
  };
}

/** z ← the circular convolution of z with a complex filter, which is given up to this function. */
export function circularConvolution(filter: Float64Array, plan: Fft): (z: Float64Array) => void {
  plan.forward(filter);
  for (let k = 0; k < filter.length; k++) filter[k] /= filter.length / 2;
  return (z) => {
    plan.forward(z);
    multiplyComplex(z, filter);
    plan.backward(z);
  };
}
