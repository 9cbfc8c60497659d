// Matrices that go straight from a file into kernel memory, with no list of their entries between.
import type { Shape } from "../checks.js";
import { InputError } from "../input-error.js";
import { mergeRepeats, transposeInto } from "./compressed.js";
import { DenseOperator } from "./dense-operator.js";
import { SparseOperator } from "./sparse-operator.js";
import type { StoredOperator } from "./stored-operator.js";

export interface EntryStream extends Shape {
  /** Visits the entries, which are finite. It must not use another stored matrix. */
  forEach(visit: (row: number, column: number, value: number) => void): void;
}

export function streamDense(source: EntryStream, argument: string): StoredOperator {
  const K = new DenseOperator(source, argument);
  const entries = K.entries();
  source.forEach((i, j, value) => {
    entries[i * K.stride + j] = value;
  });
  return K;
}

/**
 * Repeated entries add up.
 *
 * @param rowLengths The number of entries that an earlier pass found in each row.
 */
export function streamSparse(
  source: EntryStream,
  rowLengths: ArrayLike<number>,
  argument: string,
): StoredOperator {
  const starts = new Int32Array(source.rows + 1);
  for (let i = 0; i < source.rows; i++) starts[i + 1] = starts[i] + rowLengths[i];
  const K = new SparseOperator(source, starts[source.rows], argument);
  const [byRows, byColumns] = [K.byRows(), K.byColumns()];
  byRows.starts.set(starts);
  source.forEach((i, j, value) => {
    byRows.indices[starts[i]] = j;
    byRows.values[starts[i]++] = value;
  });
  for (let i = 0; i < source.rows; i++) {
    if (starts[i] === byRows.starts[i + 1]) continue;
    throw new InputError(argument, "the file changed while it was being read");
  }
  transposeInto(byRows, byColumns);
  if (mergeRepeats(byColumns) && !byColumns.values.every(Number.isFinite)) {
    throw new InputError(argument, "repeated entries add up to more than a double can hold");
  }
  transposeInto(byColumns, byRows);
  return K;
}
