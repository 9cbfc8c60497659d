import {
  circularConvolution,
  fft,
  multiplyComplex,
  phases,
  powerOfTwo,
  reverseBits,
} from "./fft.js";

/** A discrete Fourier transform of any length n, in natural order. */
export interface Fourier {
  /** Its first n complex entries are the input, and then the result. */
  readonly z: Float64Array;
  /** zₖ ← Σⱼ zⱼ·exp(−2πijk/n) */
  transform(): void;
}

export function planFourier(n: number): Fourier {
  return n === powerOfTwo(n) ? reordered(n) : bluestein(n);
}

function reordered(n: number): Fourier {
  const z = new Float64Array(2 * n);
  const plan = fft(n);
  const partners = Int32Array.from(z, (_, p) => 2 * reverseBits(p >> 1, n) + (p & 1));
  return {
    z,
    transform(): void {
      plan.forward(z);
      for (let p = 0; p < z.length; p++) {
        const partner = partners[p];
        if (partner <= p) continue;
        const entry = z[p];
        z[p] = z[partner];
        z[partner] = entry;
      }
    },
  };
}

/** As 2jk = j² + k² − (k − j)², the transform is a convolution with the chirp exp(πik²/n). */
function bluestein(n: number): Fourier {
  const length = powerOfTwo(2 * n - 1);
  const chirp = phases(n, (k) => (Math.PI * ((k * k) % (2 * n))) / n);
  const filter = new Float64Array(2 * length);
  filter.set(chirp);
  for (let k = 1; k < n; k++) filter.copyWithin(2 * (length - k), 2 * k, 2 * k + 2);
  const convolve = circularConvolution(filter, fft(length));
  const z = new Float64Array(2 * length);
  return {
    z,
    transform(): void {
      multiplyComplex(z, chirp, -1);
      z.fill(0, 2 * n);
      convolve(z);
      multiplyComplex(z, chirp, -1);
    },
  };
}
