import { checkIndices, checkList, checkShape, notFinite, show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Backend } from "../kernels/kernels.js";
import { isOrdered, layOut, mergeRepeats, transposeInto } from "./compressed.js";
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
  return "getNonZeros" in matrix || "rowIndices" in matrix;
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
  checkTriplets(triplets, argument);
  const { rowIndices, columnIndices, values } = triplets;
  const K = new SparseOperator(triplets, values.length, argument, backend);
  const byRows = K.byRows();
  const byColumns = K.byColumns();

  const next = layOut(rowIndices, values.length, byRows.starts);
  for (let k = 0; k < values.length; k++) {
    const place = next[rowIndices[k]]++;
    byRows.indices[place] = columnIndices[k];
    byRows.values[place] = values[k];
  }
  transposeInto(byRows, byColumns);
  const hasShrunk = mergeRepeats(byColumns);
  if (hasShrunk && !byColumns.values.every(Number.isFinite)) {
    throw new InputError(argument, `Repeated entries of ${argument} add up to Infinity`);
  }
  if (hasShrunk || !isOrdered(byRows)) transposeInto(byColumns, byRows);
  return K;
}

function listNonzeros(matrix: NonzeroListingMatrix): Triplets {
  const { rows: rowIndices, columns: columnIndices, values } = matrix.getNonZeros();
  return { rows: matrix.rows, columns: matrix.columns, rowIndices, columnIndices, values };
}

function checkTriplets(triplets: Triplets, argument: string): void {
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
  checkIndices(triplets.rowIndices, triplets.rows, argument, `${argument}.rowIndices`);
  checkIndices(triplets.columnIndices, triplets.columns, argument, `${argument}.columnIndices`);
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) continue;
    const entry = `row ${triplets.rowIndices[k]}, column ${triplets.columnIndices[k]}`;
    throw notFinite(argument, `${argument}.values[${k}] (${entry})`, values[k]);
  }
}
