import { findEigenvectors, noiseOf, orthonormalise } from "./eigenvectors.js";
import { padded, type Rows, sharedHeap } from "./heap.js";
import { bidiagonalise, undoReflections } from "./reflections.js";
import { fewestTerms, type Spectrum, unitOf } from "./spectrum.js";
import { eigenvaluesOf } from "./tridiagonal.js";

/** The singular values of a finite matrix with `height` rows, from the least up. */
export function singularValues(entries: Float64Array, height: number): Spectrum {
  // A tall matrix is transposed. Its entry (i, j) is then at i·down + j·across.
  const width = entries.length / height;
  const [rows, columns] = [Math.min(height, width), Math.max(height, width)];
  const [down, across] = height > width ? [1, width] : [width, 1];
  let end = 0;
  const place = (stride: number): Rows => {
    end += padded(rows) * stride;
    return { at: end - padded(rows) * stride, stride };
  };
  const [A, right, left] = [columns, columns, rows].map((length) => place(padded(length)));
  const [V, U] = [columns, rows].map((length) => place(padded(length)));
  const [work, spare] = [end, end + A.stride];
  const heap = sharedHeap(spare + padded(2 * rows) ** 2);
  const { doubles, kernels } = heap;

  const unit = unitOf(entries);
  doubles.fill(0, 0, V.at);
  for (let i = 0, scale = 1 / unit; i < rows; i++) {
    for (let j = 0, to = i * A.stride; j < columns; j++) {
      doubles[to + j] = scale * entries[i * down + j * across];
    }
  }
  const T = bidiagonalise(heap, { A, left, right }, rows, columns, work);
  const signed = eigenvaluesOf(T);
  const values = signed.slice(rows).map((value) => unit * Math.max(value, 0));

  function rebuild(newValues: Float64Array, out: Float64Array): void {
    const { base, ranks, weights } = fewestTerms(values, newValues);
    // The vectors of a σ that is only rounding mix with those of −σ. Its term is rounding too.
    const noise = noiseOf(T);
    const pairs = ranks.map((rank) => rows + rank).filter((rank) => signed[rank] > noise);
    const count = pairs.length;
    for (const { at, stride } of [U, V]) doubles.fill(0, at, at + padded(count) * stride);
    const square = { at: V.at + columns - rows, stride: V.stride };
    findEigenvectors(T, signed, pairs, heap, spare, (k, vector) => {
      for (let i = 0, u = U.at + k * U.stride, v = square.at + k * V.stride; i < rows; i++) {
        doubles[v + i] = vector[2 * i];
        doubles[u + i] = vector[2 * i + 1];
      }
      const isLeftSound = orthonormalise(heap, U, k, rows, 0.5, work);
      return orthonormalise(heap, square, k, rows, 0.5, work) && isLeftSound;
    });
    undoReflections(heap, left, rows, 0, U, count, work);
    undoReflections(heap, right, rows, columns - rows + 1, V, count, work);
    for (let k = 0; k < count; k++) {
      for (let i = U.at + k * U.stride, last = i + rows; i < last; i++) doubles[i] *= weights[k];
    }
    kernels.multiplyTransposed(U.at, U.stride, rows, V.at, V.stride, columns, count, 0, false);
    for (let i = 0; i < rows; i++) {
      for (let j = 0, from = i * A.stride, to = i * down; j < columns; j++, to += across) {
        out[to] = doubles[from + j] + base * entries[to];
      }
    }
  }

  return { values, rebuild };
}
