import type { BorrowedOperator } from "../borrowed-operator.js";
import type { DenseOperator } from "../dense-operator.js";
import type { SparseOperator } from "../sparse-operator.js";

export type DenseTable = DenseOperator | BorrowedOperator;
/** A matrix whose columns can be read. */
export type Table = DenseTable | SparseOperator;

/** Some rows of a table, which stay where they are. */
export interface Sample<Matrix extends Table = Table> {
  readonly table: Matrix;
  /** In increasing order. By default all. */
  readonly rows?: Int32Array;
}

/** Column j is (tableⱼ − offsetsⱼ)·factorsⱼ. Past the table's last column, tableⱼ is zero. */
export interface Standardized<Matrix extends Table = Table> extends Sample<Matrix> {
  readonly offsets: Float64Array;
  readonly factors: Float64Array;
}

export function rowCount({ table, rows }: Sample): number {
  return rows?.length ?? table.rows;
}

export function isSparse<Kind extends Sample>(
  sample: Kind,
): sample is Kind & Sample<SparseOperator> {
  return sample.table.layout === "sparse";
}

/** A number for each row of the table: that of the sample, by default 1, or else 0. */
export function spread({ table, rows }: Sample, values?: Float64Array): Float64Array {
  if (!rows) return values ?? new Float64Array(table.rows).fill(1);
  const all = new Float64Array(table.rows);
  for (let k = 0; k < rows.length; k++) all[rows[k]] = values ? values[k] : 1;
  return all;
}
