import type { LinearOperator } from "../linear-operator.js";
import { asStored } from "../to-operator.js";

/** The entries of a row. If `columns` is given, those that it does not list are zero. */
export interface Row {
  readonly values: Float64Array;
  readonly columns?: Int32Array;
}

/** Reads the rows of any operator. Each is lent until the next, and a matrix-free one costs a product. */
export function rowReader(K: LinearOperator): (i: number) => Row {
  const stored = asStored(K);
  const values = new Float64Array(K.columns);
  if (stored?.layout === "dense") {
    return (i) => {
      values.set(stored.block.doubles(i * stored.stride, K.columns));
      return { values };
    };
  }
  if (stored) {
    const columns = new Int32Array(K.columns);
    return (i) => {
      const rows = stored.byRows();
      const start = rows.starts[i];
      const count = rows.starts[i + 1] - start;
      for (let k = 0; k < count; k++) {
        values[k] = rows.values[start + k];
        columns[k] = rows.indices[start + k];
      }
      return { values: values.subarray(0, count), columns: columns.subarray(0, count) };
    };
  }
  const unit = new Float64Array(K.rows);
  return (i) => {
    unit[i] = 1;
    K.applyAdjoint(unit, values);
    unit[i] = 0;
    return { values };
  };
}
