import type { Triplets } from "../convex-function.js";

/** The entries of a matrix that are not zero, from its rows. */
export function tripletsOfRows(rows: readonly Float64Array[]): Triplets {
  const rowIndices: number[] = [];
  const columnIndices: number[] = [];
  const values: number[] = [];
  for (const [i, row] of rows.entries()) {
    for (let j = 0; j < row.length; j++) {
      if (row[j] === 0) continue;
      rowIndices.push(i);
      columnIndices.push(j);
      values.push(row[j]);
    }
  }
  return { rows: rows.length, columns: rows[0].length, rowIndices, columnIndices, values };
}

/** The matrix of xᵢ₊₁ − xᵢ. */
export function differences(length: number): Triplets {
  const slots = new Int32Array(2 * (length - 1));
  return {
    rows: length - 1,
    columns: length,
    rowIndices: slots.map((_, k) => k >> 1),
    columnIndices: slots.map((_, k) => (k + 1) >> 1),
    values: Float64Array.from(slots, (_, k) => (k % 2 === 0 ? -1 : 1)),
  };
}

/** The same pattern, with the entry at (i, j) multiplied by `factor(i, j)`. */
export function scaledEntries(A: Triplets, factor: (i: number, j: number) => number): Triplets {
  const { rowIndices, columnIndices } = A;
  const values = Float64Array.from(A.values);
  for (let k = 0; k < values.length; k++) values[k] *= factor(rowIndices[k], columnIndices[k]);
  return { ...A, values };
}

/** Ax, as a new vector. */
export function product(A: Triplets, x: Float64Array): Float64Array {
  const { rowIndices, columnIndices, values } = A;
  const out = new Float64Array(A.rows);
  for (let k = 0; k < values.length; k++) out[rowIndices[k]] += values[k] * x[columnIndices[k]];
  return out;
}

/** A matrix and the place of its first entry in a larger one. */
export type Placement = readonly [block: Triplets, row: number, column: number];

/** A matrix that is zero but for these blocks. */
export function placed(rows: number, columns: number, blocks: readonly Placement[]): Triplets {
  const count = blocks.reduce((total, [block]) => total + block.values.length, 0);
  const rowIndices = new Int32Array(count);
  const columnIndices = new Int32Array(count);
  const values = new Float64Array(count);
  let next = 0;
  for (const [block, row, column] of blocks) {
    for (let k = 0; k < block.values.length; k++, next++) {
      rowIndices[next] = row + block.rowIndices[k];
      columnIndices[next] = column + block.columnIndices[k];
      values[next] = block.values[k];
    }
  }
  return { rows, columns, rowIndices, columnIndices, values };
}
