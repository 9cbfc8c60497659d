import { findEigenvectors, orthonormalise } from "./eigenvectors.js";
import { padded, sharedHeap } from "./heap.js";
import { tridiagonalise, undoReflections } from "./reflections.js";
import { fewestTerms, type Spectrum, unitOf } from "./spectrum.js";
import { eigenvaluesOf } from "./tridiagonal.js";

/** The eigenvalues of the symmetric part of a finite square matrix, from the least up. */
export function eigenvalues(entries: Float64Array, order: number): Spectrum {
  const stride = padded(order);
  const square = stride * stride;
  const heap = sharedHeap(3 * square + stride);
  const { doubles, kernels } = heap;
  const [A, vectors, spare] = [0, 1, 2].map((k) => ({ at: k * square, stride }));
  const work = 3 * square;

  const unit = unitOf(entries);
  doubles.fill(0, 0, square);
  loadSymmetricPart(entries, order, 0.5 / unit, doubles, stride);
  const T = tridiagonalise(heap, A, order, work);
  const inUnits = eigenvaluesOf(T);
  const values = inUnits.map((value) => unit * value);

  function rebuild(newValues: Float64Array, out: Float64Array): void {
    const { base, ranks, weights } = fewestTerms(values, newValues);
    const count = ranks.length;
    doubles.fill(0, vectors.at, vectors.at + padded(count) * stride);
    findEigenvectors(T, inUnits, ranks, heap, spare.at, (k, vector) => {
      doubles.set(vector, vectors.at + k * stride);
      return orthonormalise(heap, vectors, k, order, 1, work);
    });
    undoReflections(heap, A, order, 0, vectors, count, work);
    for (let k = 0; k < count; k++) {
      for (let j = k * stride, end = j + stride; j < end; j++) {
        doubles[spare.at + j] = weights[k] * doubles[vectors.at + j];
      }
    }
    kernels.multiplyTransposed(spare.at, stride, order, vectors.at, stride, order, count, 0, true);
    mirror(doubles, stride, base / 2, entries, order, out);
  }

  return { values, rebuild };
}

/** to ← scale·(X + Xᵀ), as `multiplySymmetric` holds it. */
function loadSymmetricPart(
  X: Float64Array,
  order: number,
  scale: number,
  to: Float64Array,
  stride: number,
): void {
  for (let i = 0; i < order; i++) {
    for (let j = 0, last = Math.min(i | 3, order - 1); j <= last; j++) {
      to[i * stride + j] = scale * X[i * order + j] + scale * X[j * order + i];
    }
  }
}

/** out ← the symmetric matrix with this lower triangle, plus share·(X + Xᵀ). */
function mirror(
  lower: Float64Array,
  stride: number,
  share: number,
  X: Float64Array,
  order: number,
  out: Float64Array,
): void {
  for (let i = 0; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = lower[i * stride + j] + (share * X[i * order + j] + share * X[j * order + i]);
      out[i * order + j] = entry;
      out[j * order + i] = entry;
    }
  }
}
