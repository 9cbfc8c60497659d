import type { FactorKernels } from "../factor-kernels.js";

export function plainFactorKernels(heap: Float64Array): FactorKernels {
  function addRun(out: number, a: number, u: number, count: number): void {
    if (a !== 0) for (let j = 0; j < count; j++) heap[out + j] += a * heap[u + j];
  }

  function dotRuns(u: number, v: number, count: number): number {
    let sum = 0;
    for (let j = 0; j < count; j++) sum += heap[u + j] * heap[v + j];
    return sum;
  }

  return {
    crossRows(A, length, from, to, G, stride): void {
      for (let i = from; i < to; i++) {
        for (let j = 0; j <= i; j++) {
          heap[G + i * stride + j] = dotRuns(A + i * length, A + j * length, length);
          heap[G + j * stride + i] = heap[G + i * stride + j];
        }
      }
    },

    addRows(A, stride, rows, columns, y, out): void {
      for (let i = 0; i < rows; i++) addRun(out, heap[y + i], A + i * stride, columns);
    },

    addOuter(A, rows, columns, u, v): void {
      for (let i = 0; i < rows; i++) addRun(A + i * columns, heap[u + i], v, columns);
    },

    solveUpper(R, stride, size, v): void {
      for (let i = size - 1; i >= 0; i--) {
        const diagonal = R + i * stride + i;
        heap[v + i] =
          (heap[v + i] - dotRuns(diagonal + 1, v + i + 1, size - i - 1)) / heap[diagonal];
      }
    },

    solveUpperTransposed(R, stride, size, v): void {
      for (let i = 0; i < size; i++) {
        const diagonal = R + i * stride + i;
        heap[v + i] /= heap[diagonal];
        addRun(v + i + 1, -heap[v + i], diagonal + 1, size - i - 1);
      }
    },

    dropColumn(R, stride, size, column): void {
      for (let i = 0, row = R; i < size; i++, row += stride) {
        heap.copyWithin(row + column, row + column + 1, row + size);
      }
      for (let i = column; i < size - 1; i++) {
        const upper = R + i * stride + i;
        const lower = upper + stride;
        const radius = Math.hypot(heap[upper], heap[lower]);
        const cosine = heap[upper] / radius;
        const sine = heap[lower] / radius;
        for (let j = 0; j < size - 1 - i; j++) {
          const top = heap[upper + j];
          heap[upper + j] = cosine * top + sine * heap[lower + j];
          heap[lower + j] = cosine * heap[lower + j] - sine * top;
        }
      }
    },
  };
}
