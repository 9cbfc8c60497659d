/** The kernels behind Gram matrices, Cholesky factors and pivoting. Rows lie `stride` apart. */
export interface FactorKernels {
  /**
   * Gᵢⱼ ← ⟨Aᵢ, Aⱼ⟩ for from ≤ i < to and j ≤ i, and perhaps up to three more j. The `length` of the rows
   * of A, `from` and `to` are multiples of four.
   */
  crossRows(A: number, length: number, from: number, to: number, G: number, stride: number): void;
  /** out += Aᵀy, skipping the zeros of y. */
  addRows(A: number, stride: number, rows: number, columns: number, y: number, out: number): void;
  /** A += uvᵀ */
  addOuter(A: number, rows: number, columns: number, u: number, v: number): void;
  /** v ← R⁻¹v, for an upper triangular R. */
  solveUpper(R: number, stride: number, size: number, v: number): void;
  /** v ← R⁻ᵀv, for each of `count` rows v of V. */
  solveUpperTransposed(R: number, stride: number, size: number, V: number, count: number): void;
  /** Takes a column out of R, and makes it triangular again by Givens rotations, which z shares. */
  dropColumn(R: number, stride: number, size: number, column: number, z: number): void;
  /** Down each column of A, whose `stride` is even, adds up yᵢAᵢⱼ and Aᵢⱼ². */
  addSquares(
    A: number,
    rows: number,
    stride: number,
    y: number,
    products: number,
    squares: number,
  ): void;
  /** Down each column of A, whose `stride` is even, adds up yᵢ times Aᵢⱼ − originⱼ, and times its square. */
  addDeviations(
    A: number,
    rows: number,
    stride: number,
    origin: number,
    y: number,
    sums: number,
    squares: number,
  ): void;
}
