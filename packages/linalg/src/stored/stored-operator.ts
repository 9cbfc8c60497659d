import { checkChoice, checkCount, checkOptionNames, type Shape } from "../checks.js";
import { InputError } from "../input-error.js";
import { Block, MAX_BLOCK_SIZE } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import type { LinearOperator } from "../linear-operator.js";

/** A matrix as a list of its entries. Indices count from 0, and repeats add up. */
export interface Triplets {
  readonly rows: number;
  readonly columns: number;
  readonly rowIndices: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** An operator that holds its entries: what `dense` and `sparse` return. */
export interface StoredOperator extends LinearOperator {
  readonly layout: "dense" | "sparse";
  readonly backend: Backend;
  /** How many threads may share a product. */
  readonly threads: number;
  /** How many entries are held, which is the cost of a product. */
  readonly storedEntries: number;
  rowNorms(columnScale?: Float64Array): Float64Array;
  columnNorms(rowScale?: Float64Array): Float64Array;
  /** Visits the nonzero entries row by row, from left to right. */
  forEachNonzero(visit: (row: number, column: number, value: number) => void): void;
}

export interface StorageOptions {
  /** `"plain"` keeps the products out of WebAssembly. By default they run in it where they can. */
  readonly backend?: Backend;
  /**
   * How many threads may share a large product, the caller's included. Default 1. The result
   * does not depend on it. Where there is no shared memory, the caller does all the work.
   */
  readonly threads?: number;
}

export function checkStorageOptions(options: StorageOptions): void {
  checkOptionNames(options, ["backend", "threads"]);
  checkChoice(options.backend, "backend", ["simd", "plain"]);
  if (options.threads !== undefined) checkCount(options.threads, "threads");
}

/** For a second operator on the entries of a first, with another number of threads. */
export interface Sharing {
  readonly block: Block;
  readonly threads: number;
}

/** Refuses a matrix that would take more than a block's worth of doubles. */
function checkFits(size: number, { rows, columns }: Shape, argument: string): void {
  if (size <= MAX_BLOCK_SIZE) return;
  const gigabytes = (doubles: number): string => `${((8 * doubles) / 1e9).toPrecision(3)} GB`;
  const need = `needs ${gigabytes(size)}, and the limit is ${gigabytes(MAX_BLOCK_SIZE)}`;
  throw new InputError(
    argument,
    `${argument} is too large: this ${rows}×${columns} matrix ${need}`,
  );
}

/** The memory for a matrix. */
export function matrixBlock(
  size: number,
  shape: Shape,
  argument: string,
  backend?: Backend,
  written?: number,
): Block {
  checkFits(size, shape, argument);
  return new Block(size, backend, written);
}
