import type { SparseKernels } from "../kernels.js";

export function plainSparseKernels(heap: Float64Array, integers: Int32Array): SparseKernels {
  function dotRow(starts: number, indices: number, values: number, i: number, x: number): number {
    const end = integers[2 * starts + i + 1];
    let sum = 0;
    for (let k = integers[2 * starts + i]; k < end; k++) {
      sum += heap[values + k] * heap[x + integers[2 * indices + k]];
    }
    return sum;
  }

  return {
    dotSparseRows(starts, indices, values, rows, x, out): void {
      for (let i = 0; i < rows; i++) heap[out + i] = dotRow(starts, indices, values, i, x);
    },

    dotListedRows(starts, indices, values, count, x, list): void {
      for (let at = list; at < list + count; at++)
        heap[at] = dotRow(starts, indices, values, heap[at], x);
    },

    crossSparseRows(starts, indices, values, rows, weights, count, first, sums, G): void {
      for (let i = 0, start = 0, w = weights; i < rows; i++, w += count) {
        const end = integers[2 * starts + i + 1] - integers[2 * starts];
        for (let k = start; k < end; k++) {
          const p = integers[2 * indices + k];
          const line = G + (((p - first) * (p + first + 1)) / 2) * count;
          for (let c = 0; c < count; c++) {
            const entry = heap[w + c] * heap[values + k];
            heap[sums + p * count + c] += entry;
            for (let l = start; l <= k && p >= first; l++)
              heap[line + integers[2 * indices + l] * count + c] += entry * heap[values + l];
          }
        }
        start = end;
      }
    },

    combineSparseRows(starts, indices, values, rows, columns, y, out): void {
      heap.fill(0, out, out + columns);
      for (let i = 0; i < rows; i++) {
        const weight = heap[y + i];
        if (weight === 0) continue;
        const end = integers[2 * starts + i + 1];
        for (let k = integers[2 * starts + i]; k < end; k++) {
          heap[out + integers[2 * indices + k]] += weight * heap[values + k];
        }
      }
    },
  };
}
