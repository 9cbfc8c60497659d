import { Matrix } from "ml-matrix";
import { forEachNonzero } from "./algebra/for-each-nonzero.js";
import { type MatrixLike, toOperator } from "./to-operator.js";

/** K as an ml-matrix `Matrix`. A matrix-free operator costs one product for each row. */
export function toMatrix(K: MatrixLike): Matrix {
  const operator = toOperator(K);
  const matrix = new Matrix(operator.rows, operator.columns);
  forEachNonzero(operator, (i, j, value) => matrix.set(i, j, value));
  return matrix;
}
