import type { StoredOperator } from "@grpda/linalg";
import { streamDense, streamSparse } from "@grpda/linalg/internal";
import { refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";

export type Visit = (row: number, column: number, value: number) => void;

/**
 * A matrix that is still in its file. Walking the file twice, to count and then to store, costs
 * less memory than any list of entries, and nothing is allocated on the word of a header.
 */
export interface MatrixSource {
  rows: number;
  columns: number;
  isSparse: boolean;
  /** The number of entries in each row, where a walk has already counted them. */
  rowLengths?: ArrayLike<number>;
  /** Visits the entries, which are finite. Throws if the file is malformed. */
  forEach(visit: Visit): void;
}

/** Refuses a shape that is empty or too large. `place` reads like "line 2". */
export function checkShape(shape: Omit<MatrixSource, "forEach">, place: string): void {
  const { rows, columns, isSparse } = shape;
  checkLimit(rows, limits.dimension, `${place}: the number of rows`);
  checkLimit(columns, limits.dimension, `${place}: the number of columns`);
  if (!isSparse) checkLimit(rows * columns, limits.entries, `${place}: the number of entries`);
  if (rows * columns === 0) refuse(`${place}: the matrix is empty (${rows}×${columns})`);
}

/** The matrix with its columns renumbered. `place` gives −1 for a column that is left out. */
export function selectColumns(
  source: MatrixSource,
  columns: number,
  place: (column: number) => number,
): MatrixSource {
  const forEach = (visit: Visit): void =>
    source.forEach((i, j, value) => {
      const column = place(j);
      if (column >= 0) visit(i, column, value);
    });
  return { rows: source.rows, columns, isSparse: source.isSparse, forEach };
}

function countRows(source: MatrixSource): ArrayLike<number> {
  const lengths = new Int32Array(source.rows);
  source.forEach((i) => void lengths[i]++);
  return lengths;
}

/** Reads a matrix straight into an operator's memory. Repeated entries add up. */
export function store(source: MatrixSource): StoredOperator {
  const lengths = source.rowLengths ?? countRows(source);
  return source.isSparse ? streamSparse(source, lengths, "input") : streamDense(source, "input");
}
