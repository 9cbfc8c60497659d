import type { SingleKernels } from "../kernels.js";

export function plainSingleKernels(heap: Float32Array): SingleKernels {
  return {
    dotSingleRows(A, rows, stride, x, out): void {
      for (let i = 0; i < rows; i++) {
        let sum = 0;
        for (let j = 0; j < 2 * stride; j++)
          sum += heap[2 * (A + i * stride) + j] * heap[2 * x + j];
        heap[2 * out + i] = sum;
      }
    },

    combineSingleRows(A, rows, stride, y, out): void {
      heap.fill(0, 2 * out, 2 * (out + stride));
      for (let i = 0; i < rows; i++) {
        const weight = heap[2 * y + i];
        for (let j = 0; j < 2 * stride; j++)
          heap[2 * out + j] += weight * heap[2 * (A + i * stride) + j];
      }
    },
  };
}
