import type { Kernels } from "./kernels.js";

/** The kernels where there is no WebAssembly. */
export function plainKernels(heap: Float64Array): Kernels {
  function dot(u: number, v: number, length: number): number {
    let sum = 0;
    for (let j = 0; j < length; j++) sum += heap[u + j] * heap[v + j];
    return sum;
  }

  function add(out: number, weight: number, u: number, length: number): void {
    for (let j = 0; j < length; j++) heap[out + j] += weight * heap[u + j];
  }

  return {
    dotRows(A, stride, rows, length, x, y): void {
      for (let i = 0; i < rows; i++) heap[y + i] = dot(A + i * stride, x, length);
    },
    addRows(A, stride, rows, length, y, x): void {
      for (let i = 0; i < rows; i++) add(x, heap[y + i], A + i * stride, length);
    },
    subtractOuter(A, stride, rows, length, y, x): void {
      for (let i = 0; i < rows; i++) add(A + i * stride, -heap[y + i], x, length);
    },
    reflectRows(A, stride, rows, length, v): void {
      for (let i = 0, row = A; i < rows; i++, row += stride)
        add(row, -dot(row, v, length), v, length);
    },
    rotateRows(u, v, length, cosine, sine): void {
      for (let j = 0; j < length; j++) {
        const upper = heap[u + j];
        heap[u + j] = cosine * upper - sine * heap[v + j];
        heap[v + j] = cosine * heap[v + j] + sine * upper;
      }
    },
    multiplySymmetric(A, stride, order, x, y): void {
      for (let i = 0, row = A; i < order; i++, row += stride) {
        heap[y + i] = dot(row, x, i + 1);
        add(y, heap[x + i], row, i);
      }
    },
    updateSymmetric(A, stride, order, u, v): void {
      for (let i = 0, row = A; i < order; i++, row += stride) {
        add(row, -heap[u + i], v, i + 1);
        add(row, -heap[v + i], u, i + 1);
      }
    },
    multiplyTransposed(U, uStride, rows, V, stride, columns, count, out, isLower): void {
      for (let i = 0, row = out; i < rows; i++, row += stride) {
        const length = isLower ? i + 1 : columns;
        heap.fill(0, row, row + length);
        for (let k = 0; k < count; k++) add(row, heap[U + k * uStride + i], V + k * stride, length);
      }
    },
  };
}
