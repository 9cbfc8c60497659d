import { LANES, type SlicedKernels } from "../kernels.js";

export function plainSlicedKernels(heap: Float64Array, integers: Int32Array): SlicedKernels {
  function clamp(v: number, at: number, length: number, factor: number): number {
    const lower = factor * heap[at + LANES.lower * length];
    const upper = factor * heap[at + LANES.upper * length];
    return Math.min(Math.max(v, lower), upper);
  }

  function reflect(at: number, length: number, image: number, weight: number): void {
    const reflected = 2 * image - heap[at + LANES.current * length];
    const anchor = heap[at + LANES.anchor * length];
    heap[at + LANES.current * length] = anchor + weight * (reflected - anchor);
    heap[at + LANES.image * length] = image;
    heap[at + LANES.reflected * length] = reflected;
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
        const slope = heap[at + LANES.cost * length] + heap[at];
        const v =
          heap[at + LANES.current * length] - step * heap[at + LANES.stride * length] * slope;
        reflect(at, length, clamp(v, at, length, 1), weight);
      }
    },

    reflectDual(vectors, length, step, weight, reach): void {
      for (let at = vectors; at < vectors + length; at++) {
        const own = step * heap[at + LANES.stride * length];
        const v = heap[at + LANES.current * length] + own * heap[at];
        const image = v - clamp(v, at, length, own);
        reflect(at, length, Math.min(Math.max(image, -reach), reach), weight);
      }
    },
  };
}
