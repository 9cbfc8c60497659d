import { checkShape } from "./checks.js";
import { InputError } from "./input-error.js";
import type { LinearOperator } from "./linear-operator.js";
import { type DenseLike, readDense } from "./stored/dense.js";
import type { DenseOperator } from "./stored/dense-operator.js";
import { isSparseLike, readSparse, type SparseLike } from "./stored/sparse.js";
import type { SparseOperator } from "./stored/sparse-operator.js";

/** Anything that is accepted where an operator is asked for. */
export type MatrixLike = LinearOperator | DenseLike | SparseLike;

/**
 * An operator as it is, or a matrix in any accepted form copied into one.
 *
 * @param name What error messages call it.
 */
export function toOperator(matrix: MatrixLike, name: string = "K"): LinearOperator {
  // Sparse comes first: a SparseMatrix passes for a dense one. An ml-matrix has an `apply` too.
  if (isSparseLike(matrix) && !("applyAdjoint" in matrix)) return readSparse(matrix, name);
  if (!isMeantAsOperator(matrix)) return readDense(matrix as DenseLike, name);
  for (const member of ["apply", "applyAdjoint"] as const) {
    if (typeof matrix[member] !== "function") {
      throw new InputError(name, `${name}.${member} must be a function`);
    }
  }
  checkShape(matrix, name);
  return matrix;
}

function isMeantAsOperator(matrix: MatrixLike): matrix is LinearOperator {
  if (typeof matrix !== "object" || matrix === null) return false;
  return "applyAdjoint" in matrix || ("apply" in matrix && !("get" in matrix));
}

/** K with its storage in reach, if `dense` or `sparse` made it. */
export function asStored(K: LinearOperator): DenseOperator | SparseOperator | undefined {
  const isStored = "layout" in K && "block" in K && "forEachNonzero" in K;
  return isStored ? (K as DenseOperator | SparseOperator) : undefined;
}

/**
 * Lets the next matrix reuse the memory of K, which spares it the cost of fresh pages. Only for a
 * matrix that the caller made itself and has not handed out: K must never be used again.
 */
export function release(K: LinearOperator): void {
  asStored(K)?.block.release();
}
