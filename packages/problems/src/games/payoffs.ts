import type { LinearOperator } from "@grpda/linalg";
import { asStored } from "@grpda/linalg/internal";

/** The payoffs of a row, lent. If `columns` is given, those that it does not list are zero. */
export interface PayoffRow {
  readonly values: Float64Array;
  readonly columns?: Int32Array;
}

/** Reads the rows of any operator. A matrix-free one costs a product for each. */
export function rowReader(K: LinearOperator): (i: number) => PayoffRow {
  const stored = asStored(K);
  if (stored?.layout === "dense") {
    const { stride } = stored;
    return (i) => ({ values: stored.entries().subarray(i * stride, i * stride + K.columns) });
  }
  if (stored) {
    return (i) => {
      const { starts, indices, values } = stored.byRows();
      const [start, end] = [starts[i], starts[i + 1]];
      return { values: values.subarray(start, end), columns: indices.subarray(start, end) };
    };
  }
  const [unit, values] = [new Float64Array(K.rows), new Float64Array(K.columns)];
  return (i) => {
    unit[i] = 1;
    K.applyAdjoint(unit, values);
    unit[i] = 0;
    return { values };
  };
}

/** The payoffs where some rows meet some columns, row by row. */
export function payoffsAt(
  K: LinearOperator,
  rows: readonly number[],
  columns: readonly number[],
): Float64Array {
  const [read, n] = [rowReader(K), columns.length];
  const payoffs = new Float64Array(rows.length * n);
  const places = new Int32Array(K.columns).fill(-1);
  for (let q = 0; q < n; q++) places[columns[q]] = q;
  for (let p = 0; p < rows.length; p++) {
    const { values, columns: listed } = read(rows[p]);
    for (let k = 0; k < values.length; k++) {
      const q = places[listed ? listed[k] : k];
      if (q >= 0) payoffs[p * n + q] = values[k];
    }
  }
  return payoffs;
}
