import { SLOTS, type SlicedKernels } from "../kernels.js";

export function plainSlicedKernels(heap: Float64Array, integers: Int32Array): SlicedKernels {
  function clamp(v: number, at: number, length: number, factor: number): number {
    const lower = factor * heap[at + SLOTS.lower * length];
    const upper = factor * heap[at + SLOTS.upper * length];
    return Math.min(Math.max(v, lower), upper);
  }

  function reflect(at: number, length: number, image: number, weight: number): void {
    const reflected = 2 * image - heap[at + SLOTS.current * length];
    const anchor = heap[at + SLOTS.anchor * length];
    heap[at + SLOTS.current * length] = anchor + weight * (reflected - anchor);
    heap[at + SLOTS.image * length] = image;
    heap[at + SLOTS.reflected * length] = reflected;
  }

  return {
    dotSlices(widths, offsets, values, longLines, slices, x, out, dropsSigns): void {
      for (let s = 0, start = 0, target = out; s < slices; s++) {
        const end = start + 4 * integers[2 * widths + s];
        const stride = s < longLines ? 1 : 4;
        for (let line = 0; line < stride; line++) {
          let sum = 0;
          for (let k = start + line; k < end; k += stride) {
            const value = dropsSigns ? Math.abs(heap[values + k]) : heap[values + k];
            sum += value * heap[x + (integers[2 * offsets + k] >>> 3)];
          }
          heap[target++] = sum;
        }
        start = end;
      }
    },

    reflectPrimal(vectors, length, step, weight): void {
      for (let at = vectors; at < vectors + length; at++) {
        const slope = heap[at + SLOTS.cost * length] + heap[at];
        const v =
          heap[at + SLOTS.current * length] - step * heap[at + SLOTS.stepScale * length] * slope;
        reflect(at, length, clamp(v, at, length, 1), weight);
      }
    },

    reflectDual(vectors, length, step, weight, bound): void {
      for (let at = vectors; at < vectors + length; at++) {
        const own = step * heap[at + SLOTS.stepScale * length];
        const v = heap[at + SLOTS.current * length] + own * heap[at];
        const image = v - clamp(v, at, length, own);
        reflect(at, length, Math.min(Math.max(image, -bound), bound), weight);
      }
    },
  };
}
