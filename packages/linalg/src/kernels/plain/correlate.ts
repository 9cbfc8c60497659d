import type { FilterKernels } from "../kernels.js";

export function plainFilterKernels(heap: Float64Array, integers: Int32Array): FilterKernels {
  return {
    correlate(signal, length, taps, count): void {
      for (let i = signal; i < signal + length; i += 4) {
        let s0 = 0;
        let s1 = 0;
        let s2 = 0;
        let s3 = 0;
        for (let tap = taps; tap < taps + 2 * count; tap += 2) {
          const weight = heap[tap];
          const at = i + integers[2 * tap + 2];
          s0 += weight * heap[at];
          s1 += weight * heap[at + 1];
          s2 += weight * heap[at + 2];
          s3 += weight * heap[at + 3];
        }
        heap[i] = s0;
        heap[i + 1] = s1;
        heap[i + 2] = s2;
        heap[i + 3] = s3;
      }
    },
  };
}
