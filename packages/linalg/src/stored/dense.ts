import { checkShape, isList, notFinite, show } from "../checks.js";
import { InputError } from "../input-error.js";
import type { Backend } from "../kernels/kernels.js";
import { DenseOperator } from "./dense-operator.js";
import {
  checkStorageOptions,
  type StorageOptions,
  type StoredOperator,
} from "./stored-operator.js";

/** A matrix as one flat array, row by row. */
export interface FlatMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: ArrayLike<number>;
}

/** What is read of an ml-matrix `Matrix`, or of one of its views. */
export interface GettableMatrix {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

export type DenseLike = readonly ArrayLike<number>[] | FlatMatrix | GettableMatrix;

/**
 * A dense operator that holds a copy of the entries.
 *
 * @example
 * const K = dense([[1, 2], [3, 4]]);
 */
export function dense(matrix: DenseLike, options: StorageOptions = {}): StoredOperator {
  checkStorageOptions(options);
  return readDense(matrix, "matrix", options.backend).withThreads(options.threads ?? 1);
}

export function readDense(matrix: DenseLike, argument: string, backend?: Backend): DenseOperator {
  if (Array.isArray(matrix)) return fromRows(matrix, argument, backend);
  if (typeof matrix === "object" && matrix !== null) {
    if ("get" in matrix && "rows" in matrix) return fromGettable(matrix, argument, backend);
    if ("data" in matrix) return fromFlat(matrix, argument, backend);
  }
  const forms = "an array of rows, { rows, columns, data }, an ml-matrix or an operator";
  throw new InputError(argument, `${argument} must be ${forms}, not ${show(matrix)}`);
}

function fromRows(
  rows: readonly ArrayLike<number>[],
  argument: string,
  backend?: Backend,
): DenseOperator {
  for (const [i, row] of rows.entries()) {
    if (!isList(row)) {
      throw new InputError(
        argument,
        `${argument}[${i}] is ${show(row)}, but must be a row of numbers`,
      );
    }
    if (row.length !== rows[0].length) {
      const first = `${argument}[0] has ${rows[0].length}`;
      throw new InputError(argument, `${argument}[${i}] has ${row.length} entries, but ${first}`);
    }
  }
  const shape = { rows: rows.length, columns: rows[0]?.length ?? 0 };
  checkShape(shape, argument);
  const K = new DenseOperator(shape, argument, backend, "uncleared");
  const entries = K.entries();
  for (const [i, row] of rows.entries()) {
    if (holdsOnlyNumbers(row)) entries.set(row, i * K.stride);
    else copyRow(row, 0, entries, K, i, argument);
  }
  return rows.some(holdsOnlyNumbers) ? checkFinite(K, argument) : K;
}

function fromFlat(matrix: FlatMatrix, argument: string, backend?: Backend): DenseOperator {
  checkShape(matrix, argument);
  const { rows, columns, data } = matrix;
  if (!isList(data) || data.length !== rows * columns) {
    const found = isList(data) ? `has ${data.length} entries` : `is ${show(data)}`;
    const needed = `a ${rows}×${columns} matrix needs ${rows * columns} numbers`;
    throw new InputError(argument, `${argument}.data ${found}, but ${needed}`);
  }
  const K = new DenseOperator(matrix, argument, backend, "uncleared");
  const entries = K.entries();
  if (!holdsOnlyNumbers(data)) {
    for (let i = 0; i < rows; i++) copyRow(data, i * columns, entries, K, i, argument);
    return K;
  }
  if (K.stride === columns) entries.set(data);
  else
    for (let i = 0; i < rows; i++)
      entries.set(data.subarray(i * columns, (i + 1) * columns), i * K.stride);
  return checkFinite(K, argument);
}

function fromGettable(matrix: GettableMatrix, argument: string, backend?: Backend): DenseOperator {
  checkShape(matrix, argument);
  const K = new DenseOperator(matrix, argument, backend);
  const row: number[] = [];
  for (let i = 0; i < K.rows; i++) {
    for (let j = 0; j < K.columns; j++) row[j] = matrix.get(i, j);
    copyRow(row, 0, K.entries(), K, i, argument);
  }
  return K;
}

/** Such a list can be copied whole, where `set` would turn the strings of another into numbers. */
function holdsOnlyNumbers(list: ArrayLike<number>): list is Float64Array | Float32Array {
  return list instanceof Float64Array || list instanceof Float32Array;
}

/** Finds NaN and Infinity at the speed of a product, as zero times any other number is zero. */
function checkFinite(K: DenseOperator, argument: string): DenseOperator {
  const i = K.timesZero().findIndex(Number.isNaN);
  if (i < 0) return K;
  const row = K.entries().subarray(i * K.stride);
  const j = row.findIndex((entry) => !Number.isFinite(entry));
  throw notFinite(argument, `${argument}[${i}][${j}]`, row[j]);
}

function copyRow(
  source: ArrayLike<number>,
  start: number,
  entries: Float64Array,
  { columns, stride }: DenseOperator,
  i: number,
  argument: string,
): void {
  for (let j = 0, at = i * stride; j < columns; j++) {
    const entry = source[start + j];
    if (!Number.isFinite(entry)) throw notFinite(argument, `${argument}[${i}][${j}]`, entry);
    entries[at + j] = entry;
  }
}
