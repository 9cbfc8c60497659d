import type { LinearOperator } from "../linear-operator.js";
import { type MatrixLike, toOperator } from "../to-operator.js";
import { composed } from "./structure.js";

/** Kᵀ, which shares the storage of K. */
export function adjoint(K: MatrixLike): LinearOperator {
  return composed({ kind: "adjoint" }, [toOperator(K)], transposed);
}

function transposed([operator]: readonly LinearOperator[]): LinearOperator {
  return {
    rows: operator.columns,
    columns: operator.rows,
    apply: operator.applyAdjoint.bind(operator),
    applyAdjoint: operator.apply.bind(operator),
    rowNorms: operator.columnNorms?.bind(operator),
    columnNorms: operator.rowNorms?.bind(operator),
    normBound: operator.normBound,
    backend: operator.backend,
  };
}
