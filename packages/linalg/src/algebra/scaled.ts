import { notFinite } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";
import { type MatrixLike, toOperator } from "../to-operator.js";
import { setScaled } from "../vectors.js";
import { hasNorms } from "./operands.js";
import { composed } from "./structure.js";

/** factor·K. To scale rows or columns one by one, take a `product` with a `diagonal`. */
export function scaled(K: MatrixLike, factor: number): LinearOperator {
  if (!Number.isFinite(factor)) throw notFinite("factor", "factor", factor);
  return composed({ kind: "scaled", factor }, [toOperator(K)], ([operator]) =>
    multiple(operator, factor),
  );
}

function multiple(operator: LinearOperator, factor: number): LinearOperator {
  const size = Math.abs(factor);
  const applyNormal = operator.applyNormal?.bind(operator);
  return {
    rows: operator.rows,
    columns: operator.columns,
    apply(x, out): void {
      operator.apply(x, out);
      setScaled(out, factor, out);
    },
    applyAdjoint(y, out): void {
      operator.applyAdjoint(y, out);
      setScaled(out, factor, out);
    },
    ...(applyNormal && {
      applyNormal(x, Kx, KTKx): void {
        applyNormal(x, Kx, KTKx);
        setScaled(Kx, factor, Kx);
        setScaled(KTKx, factor * factor, KTKx);
      },
    }),
    ...(hasNorms(operator) && {
      rowNorms: (scale) => operator.rowNorms(scale).map((norm) => size * norm),
      columnNorms: (scale) => operator.columnNorms(scale).map((norm) => size * norm),
    }),
    normBound: operator.normBound === undefined ? undefined : size * operator.normBound,
    backend: operator.backend,
  };
}
