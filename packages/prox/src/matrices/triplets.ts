import type { Triplets } from "../convex-function.js";

/** Triplets that are gathered one at a time. */
export class TripletList implements Triplets {
  readonly rows: number;
  readonly columns: number;
  readonly rowIndices: number[] = [];
  readonly columnIndices: number[] = [];
  readonly values: number[] = [];

  constructor(rows: number, columns: number) {
    this.rows = rows;
    this.columns = columns;
  }

  add(i: number, j: number, value: number): void {
    this.rowIndices.push(i);
    this.columnIndices.push(j);
    this.values.push(value);
  }

  addRow(i: number, row: Float64Array): void {
    for (let j = 0; j < row.length; j++) if (row[j] !== 0) this.add(i, j, row[j]);
  }
}

/** The entries of a matrix that are not zero, from its rows. */
export function tripletsOfRows(rows: readonly Float64Array[]): Triplets {
  const list = new TripletList(rows.length, rows[0].length);
  for (const [i, row] of rows.entries()) list.addRow(i, row);
  return list;
}

export function transposed({
  rows,
  columns,
  rowIndices,
  columnIndices,
  values,
}: Triplets): Triplets {
  return {
    rows: columns,
    columns: rows,
    rowIndices: columnIndices,
    columnIndices: rowIndices,
    values,
  };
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
  const { rows, columns, rowIndices, columnIndices } = A;
  const values = Float64Array.from(A.values);
  for (let k = 0; k < values.length; k++) values[k] *= factor(rowIndices[k], columnIndices[k]);
  return { rows, columns, rowIndices, columnIndices, values };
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
