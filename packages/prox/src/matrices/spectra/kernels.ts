/**
 * What the factorisations spend their time in. Arrays are addresses in one memory, counted in
 * doubles. A matrix lies row by row, `stride` apart. A kernel may round every size up to a multiple
 * of four, so there must be room for that, and the vectors must be zero there.
 */
export interface Kernels {
  /** y ← Ax */
  dotRows(A: number, stride: number, rows: number, length: number, x: number, y: number): void;
  /** x += Aᵀy */
  addRows(A: number, stride: number, rows: number, length: number, y: number, x: number): void;
  /** A −= yxᵀ */
  subtractOuter(
    A: number,
    stride: number,
    rows: number,
    length: number,
    y: number,
    x: number,
  ): void;
  /** A ← A(I − vvᵀ) */
  reflectRows(
    A: number,
    stride: number,
    rows: number,
    length: number,
    v: number,
    work: number,
  ): void;
  /** (u, v) ← (cosine·u − sine·v, sine·u + cosine·v) */
  rotateRows(u: number, v: number, length: number, cosine: number, sine: number): void;
  /** y ← Ax, for a symmetric A that is held up to the end of each 4×4 block of its diagonal. */
  multiplySymmetric(A: number, stride: number, order: number, x: number, y: number): void;
  /** A −= uvᵀ + vuᵀ, for the same A. */
  updateSymmetric(A: number, stride: number, order: number, u: number, v: number): void;
  /** out ← UᵀV, or its lower triangle, over `count` rows of each. `out` has the stride of V. */
  multiplyTransposed(
    U: number,
    uStride: number,
    rows: number,
    V: number,
    stride: number,
    columns: number,
    count: number,
    out: number,
    isLower: boolean,
  ): void;
}
