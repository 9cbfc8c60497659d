import type { Block } from "../kernels/block.js";

/** Sums down each column of a matrix, and those of the squares. */
export interface ColumnSums {
  readonly sums: Float64Array;
  readonly squares: Float64Array;
}

export interface Summands {
  /** One for each row. Without an `origin`, the squares are not weighted. */
  readonly weights?: Float64Array;
  /** A row that is taken from each. */
  readonly origin?: Float64Array;
}

/** The rows of a matrix, which pass through the start of a block a band at a time. */
export interface Bands {
  readonly block: Block;
  readonly columns: number;
  readonly stride: number;
  /** Where the block has room for three rows, and then for a number for each row of a band. */
  readonly work: number;
  forEach(visit: (count: number, top: number) => void): void;
}

export function sumColumns(bands: Bands, summands: Summands): ColumnSums {
  const { block, columns, stride } = bands;
  const { doubles, kernels } = block.heap;
  const A = block.address();
  const [origin, sums, squares, y] = [0, 1, 2, 3].map((row) => A + bands.work + row * stride);
  doubles.fill(0, origin, y);
  if (summands.origin) doubles.set(summands.origin, origin);
  bands.forEach((count, top) => {
    if (summands.weights) doubles.set(summands.weights.subarray(top, top + count), y);
    else doubles.fill(1, y, y + count);
    if (summands.origin) kernels.addDeviations(A, count, stride, origin, y, sums, squares);
    else kernels.addSquares(A, count, stride, y, sums, squares);
  });
  return {
    sums: doubles.slice(sums, sums + columns),
    squares: doubles.slice(squares, squares + columns),
  };
}
