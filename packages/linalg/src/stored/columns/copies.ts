// Copies of a table, or of some of its columns, in another form.
import { transposeInto } from "../compressed.js";
import { DenseOperator } from "../dense-operator.js";
import { SparseOperator } from "../sparse-operator.js";
import { type DenseTable, rowCount, type Standardized, type Table } from "./sample.js";

/** Rows that are read together, so that reads and writes both stay in the cache. */
const BAND = 16;

/** Where the columns go: each is a row of `out`. */
export interface Destination {
  readonly out: Float64Array | Float32Array;
  readonly stride: number;
  /** Which rows of the sample to write, by default all, and a factor for each. */
  readonly from?: number;
  readonly to?: number;
  readonly scales?: Float64Array;
}

/** Writes some standardised columns of a dense table. */
export function gatherColumns(
  source: Standardized,
  columns: ArrayLike<number>,
  { out, stride, from = 0, to = rowCount(source), scales }: Destination,
): void {
  const { rows, offsets, factors } = source;
  const table = source.table as DenseTable;
  const entries = table.entries();
  const starts = new Int32Array(BAND);
  const s = new Float64Array(BAND).fill(1);
  for (let top = from; top < to; top += BAND) {
    const count = Math.min(BAND, to - top);
    for (let i = 0; i < count; i++) {
      starts[i] = table.stride * (rows ? rows[top + i] : top + i);
      if (scales) s[i] = scales[top + i];
    }
    for (let k = 0; k < columns.length; k++) {
      const j = columns[k];
      const offset = offsets[j];
      const factor = factors[j];
      const at = k * stride + top - from;
      let i = 0;
      if (j >= table.columns) for (; i < count; i++) out[at + i] = -offset * factor * s[i];
      // Four reads before any write, so that their misses of the cache overlap.
      for (; i + 4 <= count; i += 4) {
        const a = entries[starts[i] + j];
        const b = entries[starts[i + 1] + j];
        const c = entries[starts[i + 2] + j];
        const d = entries[starts[i + 3] + j];
        out[at + i] = (a - offset) * factor * s[i];
        out[at + i + 1] = (b - offset) * factor * s[i + 1];
        out[at + i + 2] = (c - offset) * factor * s[i + 2];
        out[at + i + 3] = (d - offset) * factor * s[i + 3];
      }
      for (; i < count; i++) out[at + i] = (entries[starts[i] + j] - offset) * factor * s[i];
    }
  }
}

/** How many entries some columns hold. */
export function entriesIn(table: SparseOperator, columns: ArrayLike<number>): number {
  const { starts } = table.byColumns();
  let count = 0;
  for (let k = 0; k < columns.length; k++) {
    if (columns[k] < table.columns) count += starts[columns[k] + 1] - starts[columns[k]];
  }
  return count;
}

/** Some columns of a sparse table, each less its shift. A column past the last is empty. */
export function sparseColumns(
  table: SparseOperator,
  columns: ArrayLike<number>,
  shifts?: Float64Array,
): SparseOperator {
  const shape = { rows: table.rows, columns: columns.length };
  const copy = new SparseOperator(shape, entriesIn(table, columns), "K", table.backend);
  copy.block.holdWith(table.block);
  const [{ starts, indices, values }, to] = [table.byColumns(), copy.byColumns()];
  for (let k = 0, place = 0; k < columns.length; k++) {
    const j = Math.min(columns[k], table.columns);
    const shift = shifts ? shifts[j] : 0;
    for (let at = starts[j], end = starts[Math.min(j + 1, table.columns)]; at < end; at++) {
      to.indices[place] = indices[at];
      to.values[place++] = values[at] - shift;
    }
    to.starts[k + 1] = place;
  }
  transposeInto(to, copy.byRows());
  return copy;
}

export function shiftColumns(table: Table, shifts: Float64Array): DenseOperator | SparseOperator {
  if (table.layout === "sparse") {
    const { starts } = table.byColumns();
    for (const j of shifts.keys()) if (starts[j + 1] - starts[j] < table.rows) shifts[j] = 0;
    return sparseColumns(table, [...shifts.keys()], shifts);
  }
  const { rows, columns, stride } = table;
  const copy = new DenseOperator(table, "K", table.backend);
  copy.block.holdWith(table.block);
  const [from, to] = [table.entries(), copy.entries()];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) to[i * copy.stride + j] = from[i * stride + j] - shifts[j];
  }
  return copy;
}

/** A sparse copy of a dense table, unless more than a share of its entries are not zero. */
export function sparseCopy(table: DenseOperator, share: number): SparseOperator | undefined {
  const { rows, columns, stride } = table;
  let [count, entries] = [0, table.entries()];
  // Rows are counted until they are clearly too full, which most tables are from the first.
  for (let i = 0; i < rows; i++) {
    for (let k = i * stride, end = k + columns; k < end; k++) if (entries[k] !== 0) count++;
    if (count > share * columns * Math.min(2 * i + BAND, rows)) return undefined;
  }
  const copy = new SparseOperator(table, count, "K", table.backend);
  copy.block.holdWith(table.block);
  const to = copy.byRows();
  entries = table.entries();
  for (let i = 0, place = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      if (entries[i * stride + j] === 0) continue;
      to.indices[place] = j;
      to.values[place++] = entries[i * stride + j];
    }
    to.starts[i + 1] = place;
  }
  transposeInto(to, copy.byColumns());
  return copy;
}
