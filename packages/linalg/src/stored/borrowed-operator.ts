import { notFinite } from "../checks.js";
import { Block, even } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import type { LinearOperator } from "../linear-operator.js";
import { sum } from "../vectors.js";
import { type ColumnSums, type Summands, sumColumns } from "./column-sums.js";
import { type FlatMatrix, readDense } from "./dense.js";
import type { DenseOperator } from "./dense-operator.js";

/** Doubles in a band of rows, which stays in the second-level cache. */
const BAND = 2 ** 14;
/** A matrix of fewer bands than this is cheap to copy, and is not borrowed. */
const LEAST_BANDS = 32;
/** A pass through bands takes twice the time, and after this many a copy would have paid. */
const PASSES_BEFORE_COPYING = 10;
/** Beyond this many entries, memory is the limit on a pass either way, and is better saved. */
const MOST_COPIED = 2 ** 23;

type Flat = FlatMatrix & { readonly data: Float64Array };

function bandHeight(columns: number): number {
  // The kernels take four or six rows at a time.
  return 12 * Math.ceil(BAND / columns / 12);
}

/**
 * A large matrix that stays in the caller's array, for a solve that may pass over it only a few
 * times. Kernels cannot reach that array, so its rows go through a small block, a band at a time.
 * The entries are not checked until `columnSums`, which must come first.
 */
export class BorrowedOperator implements LinearOperator {
  readonly layout = "dense";
  readonly rows: number;
  readonly columns: number;
  readonly storedEntries: number;
  readonly backend: Backend;
  /** The distance between rows in `entries()`. */
  readonly stride: number;
  /** It holds a band, three rows to work in, and an entry for each row of the band. */
  readonly block: Block;
  private readonly data: Float64Array;
  private readonly argument: string;
  private readonly height: number;
  private readonly bandStride: number;
  private readonly work: number;
  private passes = 0;
  private copy: DenseOperator | undefined;

  /** Whether a matrix is well formed, in doubles, and large. */
  static suits(matrix: unknown): matrix is Flat {
    if (typeof matrix !== "object" || matrix === null) return false;
    if (["apply", "applyAdjoint", "get", "rowIndices"].some((name) => name in matrix)) return false;
    const { rows, columns, data } = matrix as FlatMatrix;
    const isFlat = data instanceof Float64Array && data.length === rows * columns;
    const isWhole = Number.isInteger(rows) && Number.isInteger(columns) && columns > 0;
    return isFlat && isWhole && rows >= LEAST_BANDS * bandHeight(columns);
  }

  constructor({ rows, columns, data }: Flat, argument: string) {
    this.rows = rows;
    this.columns = columns;
    this.storedEntries = data.length;
    this.stride = columns;
    this.data = data;
    this.argument = argument;
    this.height = bandHeight(columns);
    this.bandStride = even(columns);
    this.work = this.height * this.bandStride;
    this.block = new Block(this.work + 3 * this.bandStride + this.height);
    this.backend = this.block.heap.backend;
  }

  /** The caller's own array, to be read only. */
  entries(): Float64Array {
    return this.data;
  }

  columnSums(summands: Summands): ColumnSums {
    const { block, columns, bandStride: stride, work, data, argument } = this;
    const totals = sumColumns(
      { block, columns, stride, work, forEach: (visit) => this.forEachBand(visit) },
      summands,
    );
    const k = Number.isFinite(sum(totals.squares))
      ? -1
      : data.findIndex((entry) => !Number.isFinite(entry));
    if (k < 0) return totals;
    throw notFinite(argument, `${argument}[${Math.floor(k / columns)}][${k % columns}]`, data[k]);
  }

  /** In place, at a cost in proportion to the nonzeros of x. */
  apply(x: Float64Array, out: Float64Array): void {
    const { columns, data, copy } = this;
    if (copy) {
      copy.apply(x, out);
      return;
    }
    const support = [...x.keys()].filter((j) => x[j] !== 0);
    for (let i = 0, row = 0; i < out.length; i++, row += columns) {
      let sum = 0;
      for (let k = 0; k < support.length; k++) sum += data[row + support[k]] * x[support[k]];
      out[i] = sum;
    }
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    const { block, work, bandStride, rows, columns, data } = this;
    if (++this.passes >= PASSES_BEFORE_COPYING && data.length <= MOST_COPIED) {
      this.copy ??= readDense({ rows, columns, data }, this.argument);
      this.copy.applyAdjoint(y, out);
      return;
    }
    const [at, weights] = [block.address(), work + 3 * bandStride];
    const sums = block.doubles(work, columns).fill(0);
    this.forEachBand((count, top) => {
      block.heap.doubles.set(y.subarray(top, top + count), at + weights);
      block.heap.kernels.addRows(at, bandStride, count, columns, at + weights, at + work);
    });
    out.set(sums);
  }

  /** Hands on the memory. The operator must not be used again. */
  release(): void {
    this.block.release();
    this.copy?.block.release();
  }

  private forEachBand(visit: (count: number, top: number) => void): void {
    const { rows, columns, data, height, bandStride } = this;
    const band = this.block.doubles(0, this.work);
    const rowsAtOnce = bandStride === columns ? height : 1;
    for (let top = 0; top < rows; top += height) {
      const count = Math.min(height, rows - top);
      for (let i = 0; i < count; i += rowsAtOnce) {
        const start = (top + i) * columns;
        band.set(data.subarray(start, start + rowsAtOnce * columns), i * bandStride);
      }
      visit(count, top);
    }
  }
}
