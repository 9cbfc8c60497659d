import { SparseMatrix } from "ml-sparse-matrix";
import { forEachNonzero } from "./algebra/for-each-nonzero.js";
import { type MatrixLike, toOperator } from "./to-operator.js";

/** K as an ml-sparse-matrix `SparseMatrix`. A matrix-free operator costs one product for each row. */
export function toSparseMatrix(K: MatrixLike): SparseMatrix {
  const operator = toOperator(K);
  const matrix = new SparseMatrix(operator.rows, operator.columns);
  forEachNonzero(operator, (i, j, value) => matrix.set(i, j, value));
  return matrix;
}
