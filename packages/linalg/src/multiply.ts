import { oneForEach, toVector } from "./checks.js";
import { type MatrixLike, toOperator } from "./to-operator.js";

/** Kx, as a new vector. */
export function multiply(K: MatrixLike, x: ArrayLike<number>): Float64Array {
  const operator = toOperator(K);
  const out = new Float64Array(operator.rows);
  operator.apply(toVector(x, "x", oneForEach("columns", operator)), out);
  return out;
}

/** Kᵀy, as a new vector. */
export function multiplyAdjoint(K: MatrixLike, y: ArrayLike<number>): Float64Array {
  const operator = toOperator(K);
  const out = new Float64Array(operator.columns);
  operator.applyAdjoint(toVector(y, "y", oneForEach("rows", operator)), out);
  return out;
}
