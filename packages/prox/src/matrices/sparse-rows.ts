import type { Triplets } from "../convex-function.js";

/** A matrix as compressed rows, without zeros or repeats. */
export interface SparseRows {
  readonly rows: number;
  readonly columns: number;
  /** Row i has the entries from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
}

/** The sum of matrices of one shape. */
export function compressed(...terms: readonly Triplets[]): SparseRows {
  const { rows, columns } = terms[0];
  const ends = new Int32Array(rows + 1);
  for (const { rowIndices } of terms) {
    for (let k = 0; k < rowIndices.length; k++) ends[rowIndices[k] + 1]++;
  }
  for (let i = 0; i < rows; i++) ends[i + 1] += ends[i];
  const columnIndices = new Int32Array(ends[rows]);
  const values = new Float64Array(ends[rows]);
  for (const term of terms) {
    for (let k = 0; k < term.values.length; k++) {
      const place = ends[term.rowIndices[k]]++;
      columnIndices[place] = term.columnIndices[k];
      values[place] = term.values[k];
    }
  }
  // Each row is added up in a dense one, and then written back over the same arrays.
  const row = new Float64Array(columns);
  const starts = new Int32Array(rows + 1);
  let count = 0;
  for (let i = 0, k = 0; i < rows; starts[++i] = count) {
    for (let l = k; l < ends[i]; l++) row[columnIndices[l]] += values[l];
    for (; k < ends[i]; k++) {
      const j = columnIndices[k];
      if (row[j] === 0) continue;
      columnIndices[count] = j;
      values[count++] = row[j];
      row[j] = 0;
    }
  }
  return {
    rows,
    columns,
    starts,
    columnIndices: columnIndices.slice(0, count),
    values: values.slice(0, count),
  };
}

export function toTriplets({ starts, ...entries }: SparseRows): Triplets {
  const rowIndices = new Int32Array(entries.values.length);
  for (let i = 0; i < entries.rows; i++) rowIndices.fill(i, starts[i], starts[i + 1]);
  return { ...entries, rowIndices };
}

export function forEachEntry(
  { rows, starts, columnIndices, values }: SparseRows,
  visit: (row: number, column: number, value: number) => void,
): void {
  for (let i = 0; i < rows; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) visit(i, columnIndices[k], values[k]);
  }
}

export function denseColumns(A: SparseRows): Float64Array[] {
  const columns = Array.from({ length: A.columns }, () => new Float64Array(A.rows));
  forEachEntry(A, (i, j, value) => {
    columns[j][i] = value;
  });
  return columns;
}

/** out ← Ax. */
export function multiply(A: SparseRows, x: Float64Array, out: Float64Array): void {
  const { starts, columnIndices, values } = A;
  for (let i = 0, k = 0; i < A.rows; i++) {
    let total = 0;
    for (const end = starts[i + 1]; k < end; k++) total += values[k] * x[columnIndices[k]];
    out[i] = total;
  }
}

/** out ← Aᵀy. */
export function multiplyAdjoint(A: SparseRows, y: Float64Array, out: Float64Array): void {
  const { starts, columnIndices, values } = A;
  out.fill(0);
  for (let i = 0, k = 0; i < A.rows; i++) {
    for (const end = starts[i + 1]; k < end; k++) out[columnIndices[k]] += values[k] * y[i];
  }
}

/** The sum of the magnitudes in each row. */
export function rowSums(A: SparseRows): Float64Array {
  const sums = new Float64Array(A.rows);
  forEachEntry(A, (i, _, value) => {
    sums[i] += Math.abs(value);
  });
  return sums;
}
