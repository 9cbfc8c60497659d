import type { LinearOperator } from "../linear-operator.js";
import { diagonalOf } from "../operators/diagonal.js";
import type { MatrixLike } from "../to-operator.js";
import { adjoint } from "./adjoint.js";
import { commonBackend, foldBounds, hasNorms, misfit, toOperators } from "./operands.js";
import { composed } from "./structure.js";

/**
 * K₁K₂…, never formed: the last factor is applied first.
 *
 * @example
 * const standardized = product([centerColumns(X), diagonal(inverseDeviations)]);
 */
export function product(factors: readonly MatrixLike[]): LinearOperator {
  const operators = toOperators(factors, "factors");
  const k = operators.findIndex((K, k) => k > 0 && K.rows !== operators[k - 1].columns);
  if (k >= 0) {
    const rule = "the first needs as many columns as the second has rows";
    throw misfit(operators, "factors", k - 1, k, rule);
  }
  return composed({ kind: "product" }, operators, (chain) => chain.reduce((A, B) => pair(A, B)));
}

function pair(A: LinearOperator, B: LinearOperator): LinearOperator {
  const between = new Float64Array(B.rows);
  return {
    rows: A.rows,
    columns: B.columns,
    apply(x, out): void {
      B.apply(x, between);
      A.apply(between, out);
    },
    applyAdjoint(y, out): void {
      A.applyAdjoint(y, between);
      B.applyAdjoint(between, out);
    },
    ...norms(A, B),
    normBound: foldBounds([A, B], (a, b) => a * b),
    backend: commonBackend([A, B]),
  };
}

type Norms = Pick<LinearOperator, "rowNorms" | "columnNorms">;

/** The norms of a product follow from those of its factors only where one is diagonal. */
function norms(A: LinearOperator, B: LinearOperator): Norms {
  const left = diagonalOf(A);
  if (left) return normsWithScaledRows(left, B);
  const right = diagonalOf(B);
  if (!right) return {};
  const { rowNorms, columnNorms } = normsWithScaledRows(right, adjoint(A));
  return { rowNorms: columnNorms, columnNorms: rowNorms };
}

function normsWithScaledRows(d: Float64Array, K: LinearOperator): Norms {
  if (!hasNorms(K)) return {};
  return {
    rowNorms: (scale) => K.rowNorms(scale).map((norm, i) => Math.abs(d[i]) * norm),
    columnNorms: (scale) => K.columnNorms(d.map((entry, i) => entry * (scale?.[i] ?? 1))),
  };
}
