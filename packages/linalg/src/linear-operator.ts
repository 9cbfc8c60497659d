import type { Backend } from "./kernels/kernels.js";

/**
 * A linear map K, known through its products. A plain object with the first four members will do.
 *
 * The products do not check their arguments, change their input or read what `out` held before.
 * `out` is never the input. For checked products, see `multiply` and `multiplyAdjoint`.
 */
export interface LinearOperator {
  readonly rows: number;
  readonly columns: number;
  /** out ← Kx */
  apply(x: Float64Array, out: Float64Array): void;
  /** out ← Kᵀy */
  applyAdjoint(y: Float64Array, out: Float64Array): void;

  /** Kx ← Kx and KTKx ← Kᵀ(Kx), where doing both at once is faster. */
  applyNormal?(x: Float64Array, Kx: Float64Array, KTKx: Float64Array): void;
  /** The Euclidean norm of each row of K·diag(columnScale). It allows diagonal scaling. */
  rowNorms?(columnScale?: Float64Array): Float64Array;
  /** The Euclidean norm of each column of diag(rowScale)·K. It allows diagonal scaling. */
  columnNorms?(rowScale?: Float64Array): Float64Array;
  /**
   * Visits the entries that are not zero, in any order. Repeats add up. It allows a solver to
   * factorise, so give it only if there are few enough entries to hold.
   */
  forEachNonzero?(visit: (row: number, column: number, value: number) => void): void;
  /** An upper bound on ‖K‖ that is known in closed form. It spares fixed-step methods an estimate. */
  readonly normBound?: number;
  /** Where the products run, for an operator that is built on the kernels. */
  readonly backend?: Backend;
}
