// Householder's reductions. They work from the last row up, so what is left starts at the corner.
// A reflection is I − vvᵀ with ‖v‖² = 2, or the identity with v = 0.
import type { Heap, Rows } from "./heap.js";
import type { Tridiagonal } from "./tridiagonal.js";

/** Entries are in units of the largest. Squares below this are far under rounding, and would underflow. */
const NEGLIGIBLE = 1e-40;

/** Turns the vector at `v` into the reflection that leaves only its last entry, and returns that. */
function makeReflection(doubles: Float64Array, v: number, length: number): number {
  const end = v + length - 1;
  const last = doubles[end];
  let squares = 0;
  for (let k = v; k < end; k++) squares += doubles[k] * doubles[k];
  if (squares < NEGLIGIBLE) {
    doubles.fill(0, v, end + 1);
    return last;
  }
  const image = (last > 0 ? -1 : 1) * Math.sqrt(squares + last * last);
  const scale = 1 / Math.sqrt(image * (image - last));
  doubles[end] = last - image;
  for (let k = v; k <= end; k++) doubles[k] *= scale;
  return image;
}

/** Leaves in row i of A the reflection of the first i coordinates. `w` is room for a row. */
export function tridiagonalise(heap: Heap, A: Rows, order: number, w: number): Tridiagonal {
  const { doubles, kernels } = heap;
  const [diagonal, beside] = [new Float64Array(order), new Float64Array(order)];
  for (let i = order - 1; i > 0; i--) {
    const v = A.at + i * A.stride;
    diagonal[i] = doubles[v + i];
    for (let j = i; j <= (i | 3); j++) doubles[v + j] = 0;
    beside[i - 1] = makeReflection(doubles, v, i);
    if (doubles[v + i - 1] === 0) continue;
    // (I − vvᵀ)A(I − vvᵀ) = A − vwᵀ − wvᵀ, with w = Av − ½(vᵀAv)v.
    kernels.multiplySymmetric(A.at, A.stride, i, v, w);
    let half = 0;
    for (let j = 0; j < i; j++) half += doubles[v + j] * doubles[w + j];
    half /= 2;
    for (let j = 0; j < i; j++) doubles[w + j] -= half * doubles[v + j];
    for (let j = i; j <= (i | 3); j++) doubles[w + j] = 0;
    kernels.updateSymmetric(A.at, A.stride, i, v, w);
  }
  diagonal[0] = doubles[A.at];
  return { diagonal, beside };
}

/**
 * Reduces A, which is no taller than wide, to an upper bidiagonal B in its last columns. Row i of
 * `left` gets the reflection of the first i rows, and of `right` that of the columns up to Bᵢᵢ.
 * Both must start as zeros.
 *
 * Returns the matrix of Golub and Kahan, whose eigenpairs are ±σ and (v₀, ±u₀, v₁, ±u₁, …).
 */
export function bidiagonalise(
  { doubles, kernels }: Heap,
  { A, left, right }: Record<"A" | "left" | "right", Rows>,
  rows: number,
  columns: number,
  w: number,
): Tridiagonal {
  const beside = new Float64Array(2 * rows);
  for (let i = rows - 1; i >= 0; i--) {
    const last = columns - rows + i;
    const [row, u, v] = [
      A.at + i * A.stride,
      left.at + i * left.stride,
      right.at + i * right.stride,
    ];
    doubles.copyWithin(v, row, row + last + 1);
    beside[2 * i] = makeReflection(doubles, v, last + 1);
    if (i === 0) break;
    kernels.reflectRows(A.at, A.stride, i, last + 1, v, w);
    for (let k = 0; k < i; k++) doubles[u + k] = doubles[A.at + k * A.stride + last];
    beside[2 * i - 1] = makeReflection(doubles, u, i);
    doubles.fill(0, w, w + A.stride);
    kernels.addRows(A.at, A.stride, i, last, u, w);
    kernels.subtractOuter(A.at, A.stride, i, last, u, w);
  }
  return { diagonal: new Float64Array(2 * rows), beside };
}

/** Rows that stay in the first-level cache while all the reflections pass over them. */
const BAND = 8;

/** Takes `count` vectors back through `steps` reflections, of which the ith has `least + i` entries. */
export function undoReflections(
  { kernels }: Heap,
  reflections: Rows,
  steps: number,
  least: number,
  vectors: Rows,
  count: number,
  work: number,
): void {
  for (let top = 0; top < count; top += BAND) {
    const [band, height] = [vectors.at + top * vectors.stride, Math.min(BAND, count - top)];
    for (let i = 0; i < steps; i++) {
      const v = reflections.at + i * reflections.stride;
      kernels.reflectRows(band, vectors.stride, height, least + i, v, work);
    }
  }
}
