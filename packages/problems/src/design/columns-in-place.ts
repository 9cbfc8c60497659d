import type { LinearOperator } from "@grpda/linalg";
import { divideEach } from "@grpda/linalg/internal";
import { type Sparse, wholeOf } from "./column-reader.js";
import { SomeRows } from "./some-rows.js";

/** Some columns of a sparse matrix, each over its norm, with no copy of their entries. */
export function columnsInPlace(
  K: Sparse,
  columns: ArrayLike<number>,
  norms: Float64Array,
): LinearOperator {
  const whole = wholeOf(K);
  const list = Float64Array.from(columns);
  const sizes = list.map((j) => norms[j]);
  const wide = new Float64Array(whole.columns);
  const operator: LinearOperator = {
    rows: whole.rows,
    columns: columns.length,
    backend: whole.backend,
    apply(x, out): void {
      for (let p = 0; p < x.length; p++) wide[columns[p]] = x[p] / sizes[p];
      whole.apply(wide, out);
    },
    applyAdjoint(y, out): void {
      whole.applyAdjointAt(list, y, out);
      divideEach(out, out, sizes);
    },
  };
  return K instanceof SomeRows ? K.of(operator) : operator;
}
