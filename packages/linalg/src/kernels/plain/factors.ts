import type { FactorKernels } from "../factor-kernels.js";

function dotRuns(entries: Float64Array, u: number, v: number, count: number): number {
  let sum = 0;
  for (let j = 0; j < count; j++) sum += entries[u + j] * entries[v + j];
  return sum;
}

export function plainFactorKernels(heap: Float64Array): FactorKernels {
  function addRun(out: number, a: number, u: number, count: number): void {
    if (a !== 0) for (let j = 0; j < count; j++) heap[out + j] += a * heap[u + j];
  }

  function rotate(upper: number, lower: number, cosine: number, sine: number): void {
    const top = heap[upper];
    heap[upper] = cosine * top + sine * heap[lower];
    heap[lower] = cosine * heap[lower] - sine * top;
  }

  return {
    crossRows(A, length, from, to, G, stride): void {
      for (let i = from; i < to; i++) {
        for (let j = 0; j <= i; j++) {
          heap[G + i * stride + j] = dotRuns(heap, A + i * length, A + j * length, length);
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
          (heap[v + i] - dotRuns(heap, diagonal + 1, v + i + 1, size - i - 1)) / heap[diagonal];
      }
    },

    solveUpperTransposed(R, stride, size, V, count): void {
      for (let i = 0; i < size; i++) {
        const diagonal = R + i * stride + i;
        for (let c = 0, at = V + i; c < count; c++, at += stride) {
          heap[at] /= heap[diagonal];
          addRun(at + 1, -heap[at], diagonal + 1, size - i - 1);
        }
      }
    },

    addSquares(A, rows, stride, y, products, squares): void {
      for (let i = 0, row = A; i < rows; i++, row += stride) {
        addRun(products, heap[y + i], row, stride);
        for (let j = 0; j < stride; j++) heap[squares + j] += heap[row + j] ** 2;
      }
    },

    addDeviations(A, rows, stride, origin, y, sums, squares): void {
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < stride; j++) {
          const deviation = heap[A + i * stride + j] - heap[origin + j];
          heap[sums + j] += heap[y + i] * deviation;
          heap[squares + j] += heap[y + i] * deviation * deviation;
        }
      }
    },

    dropColumn(R, stride, size, column, z): void {
      for (let i = 0, row = R; i < size; i++, row += stride) {
        heap.copyWithin(row + column, row + column + 1, row + size);
      }
      for (let i = column; i < size - 1; i++) {
        const upper = R + i * stride + i;
        const lower = upper + stride;
        const radius = Math.hypot(heap[upper], heap[lower]);
        const cosine = heap[upper] / radius;
        const sine = heap[lower] / radius;
        for (let j = 0; j < size - 1 - i; j++) rotate(upper + j, lower + j, cosine, sine);
        rotate(z + i, z + i + 1, cosine, sine);
      }
    },
  };
}
