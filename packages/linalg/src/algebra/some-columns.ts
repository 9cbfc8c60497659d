import type { LinearOperator } from "../linear-operator.js";
import { asStored } from "../to-operator.js";

/**
 * Some columns of A, in increasing order, with no copy of their entries. A product costs as much as
 * one with A, unless A is stored sparse.
 */
export function someColumns(A: LinearOperator, columns: readonly number[]): LinearOperator {
  if (columns.length === A.columns) return A;
  const [wide, slopes] = [new Float64Array(A.columns), new Float64Array(A.columns)];
  const stored = asStored(A);
  return {
    rows: A.rows,
    columns: columns.length,
    backend: A.backend,
    apply(x, out): void {
      for (let p = 0; p < x.length; p++) wide[columns[p]] = x[p];
      A.apply(wide, out);
    },
    applyAdjoint(y, out): void {
      if (stored?.layout === "sparse") {
        stored.applyAdjointAt(columns, y, out);
        return;
      }
      A.applyAdjoint(y, slopes);
      for (let p = 0; p < out.length; p++) out[p] = slopes[columns[p]];
    },
  };
}
