import { checkIndices, checkList, checkShape, isList, notFinite, show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Backend } from "../kernels/kernels.js";
import {
  accumulate,
  type Compressed,
  distributeLines,
  mergeRepeats,
  transposeInto,
} from "./compressed.js";
import { SparseOperator } from "./sparse-operator.js";
import {
  checkStorageOptions,
  type StorageOptions,
  type StoredOperator,
  type Triplets,
} from "./stored-operator.js";

/** What is read of an ml-sparse-matrix `SparseMatrix`. */
export interface NonzeroListingMatrix {
  readonly rows: number;
  readonly columns: number;
  getNonZeros(): { rows: ArrayLike<number>; columns: ArrayLike<number>; values: ArrayLike<number> };
}

export type SparseLike = Triplets | NonzeroListingMatrix;

/**
 * A compressed sparse operator that holds a copy of the entries. Repeated entries add up.
 *
 * @example
 * const K = sparse({ rows: 2, columns: 3, rowIndices: [0, 1], columnIndices: [2, 0], values: [5, 7] });
 */
export function sparse(matrix: SparseLike, options: StorageOptions = {}): StoredOperator {
  checkStorageOptions(options);
  return readSparse(matrix, "matrix", options.backend).withThreads(options.threads ?? 1);
}

export function isSparseLike(matrix: unknown): matrix is SparseLike {
  if (typeof matrix !== "object" || matrix === null) return false;
  // The selection views of ml-matrix have `rowIndices` too.
  const isView = "get" in matrix && !isList(Reflect.get(matrix, "values"));
  return "getNonZeros" in matrix || ("rowIndices" in matrix && !isView);
}

export function readSparse(
  matrix: SparseLike,
  argument: string,
  backend?: Backend,
): SparseOperator {
  if (!isSparseLike(matrix)) {
    const forms = "{ rows, columns, rowIndices, columnIndices, values } or an ml-sparse-matrix";
    throw new InputError(argument, `${argument} must be ${forms}, not ${show(matrix)}`);
  }
  const triplets = "getNonZeros" in matrix ? listNonzeros(matrix) : matrix;
  checkLists(triplets, argument);
  const K = new SparseOperator(triplets, triplets.values.length, argument, backend);
  const [byRows, byColumns] = [K.byRows(), K.byColumns()];
  const { rowIndices, columnIndices, values } = triplets;
  const order = countEntries(triplets, byRows.starts, byColumns.starts, argument);
  if (order === "by rows") copyInOrder(columnIndices, values, byRows);
  else distribute(rowIndices, columnIndices, values, byRows);
  if (order === "by columns") copyInOrder(rowIndices, values, byColumns);
  else distributeLines(byRows, byColumns);
  if (order !== "none") return K;

  if (mergeRepeats(byColumns) && !byColumns.values.every(Number.isFinite)) {
    throw new InputError(argument, `Repeated entries of ${argument} add up to Infinity`);
  }
  transposeInto(byColumns, byRows);
  return K;
}

/**
 * Checks the entries and lays out both compressed forms, in one pass. Returns the order that they
 * are in, if they have one and hold no repeat and no zero.
 */
function countEntries(
  triplets: Triplets,
  rowStarts: Int32Array,
  columnStarts: Int32Array,
  argument: string,
): "by rows" | "by columns" | "none" {
  const { rows, columns, rowIndices, columnIndices, values } = triplets;
  let isByRows = true;
  let isByColumns = true;
  for (let k = 0, count = values.length, lastRow = -1, lastColumn = -1; k < count; k++) {
    const i = rowIndices[k];
    const j = columnIndices[k];
    const value = values[k];
    const isInside =
      Number.isInteger(i) && i >= 0 && i < rows && Number.isInteger(j) && j >= 0 && j < columns;
    if (!isInside || !Number.isFinite(value)) refuseEntry(triplets, k, argument);
    rowStarts[i + 1]++;
    columnStarts[j + 1]++;
    if (value === 0 || i < lastRow || (i === lastRow && j <= lastColumn)) isByRows = false;
    if (isByColumns && (value === 0 || j < lastColumn || (j === lastColumn && i <= lastRow)))
      isByColumns = false;
    lastRow = i;
    lastColumn = j;
  }
  accumulate(rowStarts);
  accumulate(columnStarts);
  if (isByRows) return "by rows";
  return isByColumns ? "by columns" : "none";
}

function copyInOrder(indices: ArrayLike<number>, values: ArrayLike<number>, to: Compressed): void {
  to.indices.set(indices);
  to.values.set(values);
}

/** Puts each entry in its line, of a form that is laid out. */
function distribute(
  lines: ArrayLike<number>,
  indices: ArrayLike<number>,
  values: ArrayLike<number>,
  to: Compressed,
): void {
  const next = to.starts.slice();
  for (let k = 0; k < values.length; k++) {
    const place = next[lines[k]]++;
    to.indices[place] = indices[k];
    to.values[place] = values[k];
  }
}

function listNonzeros(matrix: NonzeroListingMatrix): Triplets {
  const { rows: rowIndices, columns: columnIndices, values } = matrix.getNonZeros();
  return { rows: matrix.rows, columns: matrix.columns, rowIndices, columnIndices, values };
}

function checkLists(triplets: Triplets, argument: string): void {
  checkShape(triplets, argument);
  const { values } = triplets;
  for (const name of ["values", "rowIndices", "columnIndices"] as const) {
    const list = triplets[name];
    checkList(list, argument, `${argument}.${name}`);
    if (list.length !== values.length) {
      const counts = `has ${list.length} entries, but ${argument}.values has ${values.length}`;
      throw new InputError(argument, `${argument}.${name} ${counts}`);
    }
  }
}

function refuseEntry(triplets: Triplets, k: number, argument: string): never {
  const { rowIndices, columnIndices, values } = triplets;
  checkIndices(rowIndices, triplets.rows, argument, `${argument}.rowIndices`);
  checkIndices(columnIndices, triplets.columns, argument, `${argument}.columnIndices`);
  const entry = `row ${rowIndices[k]}, column ${columnIndices[k]}`;
  throw notFinite(argument, `${argument}.values[${k}] (${entry})`, values[k]);
}
