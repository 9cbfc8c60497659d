import type { DenseKernels } from "../kernels.js";

/** Four rows at a time share each load of the vector. */
export function plainDenseKernels(heap: Float64Array, integers: Int32Array): DenseKernels {
  function dotRows(A: number, rows: number, stride: number, x: number, out: number): void {
    let i = 0;
    for (; i + 4 <= rows; i += 4) {
      let s0 = 0;
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      for (let j = 0, at = A + i * stride; j < stride; j++, at++) {
        const entry = heap[x + j];
        s0 += heap[at] * entry;
        s1 += heap[at + stride] * entry;
        s2 += heap[at + 2 * stride] * entry;
        s3 += heap[at + 3 * stride] * entry;
      }
      heap[out + i] = s0;
      heap[out + i + 1] = s1;
      heap[out + i + 2] = s2;
      heap[out + i + 3] = s3;
    }
    for (; i < rows; i++) {
      let sum = 0;
      for (let j = 0, at = A + i * stride; j < stride; j++, at++) sum += heap[at] * heap[x + j];
      heap[out + i] = sum;
    }
  }

  function combineRows(A: number, rows: number, stride: number, y: number, out: number): void {
    heap.fill(0, out, out + stride);
    let i = 0;
    for (; i + 4 <= rows; i += 4) {
      const w0 = heap[y + i];
      const w1 = heap[y + i + 1];
      const w2 = heap[y + i + 2];
      const w3 = heap[y + i + 3];
      if (w0 === 0 && w1 === 0 && w2 === 0 && w3 === 0) continue;
      for (let j = 0, at = A + i * stride; j < stride; j++, at++) {
        const low = w0 * heap[at] + w1 * heap[at + stride];
        heap[out + j] += low + (w2 * heap[at + 2 * stride] + w3 * heap[at + 3 * stride]);
      }
    }
    for (; i < rows; i++) {
      const weight = heap[y + i];
      for (let j = 0, at = A + i * stride; j < stride; j++, at++)
        heap[out + j] += weight * heap[at];
    }
  }

  return {
    dotRows,
    combineRows,
    dotRowsAtPairs(A, rows, stride, x, pairs, count, out): void {
      for (let i = 0, row = A; i < rows; i++, row += stride) {
        let sum = 0;
        for (let k = 0; k < count; k++) {
          const j = integers[2 * pairs + k] >>> 3;
          sum += heap[row + j] * heap[x + j] + heap[row + j + 1] * heap[x + j + 1];
        }
        heap[out + i] = sum;
      }
    },
    dotThenCombineRows(A, rows, stride, x, Ax, out): void {
      dotRows(A, rows, stride, x, Ax);
      combineRows(A, rows, stride, Ax, out);
    },
  };
}
