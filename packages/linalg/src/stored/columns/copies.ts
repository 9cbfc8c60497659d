// Copies of a table, or of some of its columns, in another form.
import { transposeInto } from "../compressed.js";
import { DenseOperator } from "../dense-operator.js";
import { SparseOperator } from "../sparse-operator.js";
import { type DenseTable, rowCount, type Standardized, type Table } from "./sample.js";

/** A table is not taken for too full on the evidence of fewer rows than this. */
const FIRST_ROWS = 16;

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
  destination: Destination,
): void {
  const { from = 0, to = rowCount(source) } = destination;
  const entries = (source.table as DenseTable).entries();
  for (let i = from; i < to; i += 4) gatherFour(source, entries, columns, destination, i, to - 1);
}

/**
 * Rows i to i + 3, of which any past `last` repeat it. All four entries are read before one is
 * written, so that their misses of the cache overlap.
 */
function gatherFour(
  { table, rows, offsets, factors }: Standardized,
  entries: Float64Array,
  columns: ArrayLike<number>,
  { out, stride, from = 0, scales }: Destination,
  i: number,
  last: number,
): void {
  const { columns: width, stride: gap } = table as DenseTable;
  const d = Math.min(3, last - i);
  const c = Math.min(2, d);
  const b = Math.min(1, d);
  const rowA = gap * (rows ? rows[i] : i);
  const rowB = gap * (rows ? rows[i + b] : i + b);
  const rowC = gap * (rows ? rows[i + c] : i + c);
  const rowD = gap * (rows ? rows[i + d] : i + d);
  const scaleA = scales ? scales[i] : 1;
  const scaleB = scales ? scales[i + b] : 1;
  const scaleC = scales ? scales[i + c] : 1;
  const scaleD = scales ? scales[i + d] : 1;
  for (let k = 0, at = i - from; k < columns.length; k++, at += stride) {
    const j = columns[k];
    const offset = offsets[j];
    const factor = factors[j];
    const entryA = j < width ? entries[rowA + j] : 0;
    const entryB = j < width ? entries[rowB + j] : 0;
    const entryC = j < width ? entries[rowC + j] : 0;
    const entryD = j < width ? entries[rowD + j] : 0;
    out[at] = (entryA - offset) * factor * scaleA;
    out[at + b] = (entryB - offset) * factor * scaleB;
    out[at + c] = (entryC - offset) * factor * scaleC;
    out[at + d] = (entryD - offset) * factor * scaleD;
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
    if (count > share * columns * Math.min(1.5 * i + FIRST_ROWS, rows)) return undefined;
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
