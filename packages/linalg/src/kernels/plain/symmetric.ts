import type { SymmetricKernels } from "../ldl-kernels.js";

export function plainSymmetricKernels(heap: Float64Array, integers: Int32Array): SymmetricKernels {
  function subtractEntry(i: number, j: number, value: number, x: number, out: number): void {
    heap[out + i] -= value * heap[x + j];
    heap[out + j] -= value * heap[x + i];
  }

  return {
    subtractDiagonal(size, diagonal, x, out): void {
      for (let i = 0; i < size; i++) heap[out + i] -= heap[diagonal + i] * heap[x + i];
    },

    subtractScattered(count, lines, indices, values, x, out): void {
      for (let line = 2 * lines, k = 0; line < 2 * (lines + count); line += 2) {
        for (const end = k + integers[line + 1]; k < end; k++) {
          subtractEntry(integers[line], integers[2 * indices + k], heap[values + k], x, out);
        }
      }
    },

    subtractRuns(count, runs, values, x, out): void {
      for (let run = 2 * runs, k = values; run < 2 * runs + 3 * count; run += 3) {
        for (let j = integers[run + 1], end = j + integers[run + 2]; j < end; j++) {
          subtractEntry(integers[run], j, heap[k++], x, out);
        }
      }
    },
  };
}
