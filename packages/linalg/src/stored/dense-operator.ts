import type { Shape } from "../checks.js";
import { type Block, even } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { partCount, Runner } from "../kernels/runner.js";
import { copyFrom } from "../vectors.js";
import { type ColumnSums, type Summands, sumColumns } from "./column-sums.js";
import { type DenseProducts, denseProducts } from "./dense-products.js";
import { listPairs } from "./pairs.js";
import { matrixBlock, type Sharing, type StoredOperator } from "./stored-operator.js";

/** Each part has its own partial Kᵀy to write and to add, which should be small beside its rows. */
const MIN_ROWS_PER_PART = 48;

/**
 * A dense matrix in kernel memory: its rows, then room for x, for a row-sized result, for y, and
 * for the partial results of threads, which costs nothing until it is touched.
 */
export class DenseOperator implements StoredOperator {
  readonly layout = "dense";
  readonly rows: number;
  readonly columns: number;
  readonly storedEntries: number;
  readonly backend: Backend;
  readonly threads: number;
  /** The distance between rows in `entries()`. */
  readonly stride: number;
  readonly block: Block;
  private readonly x: number;
  private readonly y: number;
  private readonly result: number;
  private readonly runner: Runner;
  private readonly products: DenseProducts;

  /**
   * A matrix of zeros, to be filled through `entries()`.
   *
   * @param memory That of another operator; or "uncleared", if the caller will write every entry.
   */
  constructor(shape: Shape, argument: string, backend?: Backend, memory?: Sharing | "uncleared") {
    const [sharing, written] = memory === "uncleared" ? [undefined, shape.rows] : [memory, 0];
    this.rows = shape.rows;
    this.columns = shape.columns;
    this.storedEntries = this.rows * this.columns;
    this.stride = even(this.columns);
    this.x = this.rows * this.stride;
    this.result = this.x + this.stride;
    // Column sums take three rows to work in.
    this.y = this.x + 3 * this.stride;
    const partials = even(this.y + this.rows);
    const most = Math.floor(this.rows / MIN_ROWS_PER_PART) || 1;
    const parts = Math.min(partCount(this.x), most);
    const size = partials + (parts > 1 ? parts * (this.stride + 1) : 0);
    this.block =
      sharing?.block ?? matrixBlock(size, shape, argument, backend, written * this.stride);
    if (written > 0 && this.stride > this.columns) {
      const entries = this.entries();
      for (let k = this.columns; k < entries.length; k += this.stride) entries[k] = 0;
    }
    this.backend = this.block.heap.backend;
    this.threads = sharing?.threads ?? 1;
    this.runner = new Runner(this.block, parts > 1 ? this.threads : 1);
    const { rows, stride, x, y, result } = this;
    this.products = denseProducts({ rows, stride, x, y, result, partials }, parts);
  }

  /** This matrix with another number of threads. Its entries must not change afterwards. */
  withThreads(threads: number): DenseOperator {
    if (threads === this.threads) return this;
    return new DenseOperator(this, "K", this.backend, { block: this.block, threads });
  }

  /** A view of the rows, which holds as long as the block's address. */
  entries(): Float64Array {
    return this.block.doubles(0, this.x);
  }

  apply(x: Float64Array, out: Float64Array): void {
    if (!this.applySkippingZeros(x, out))
      this.runner.run(this.products.forward, x).read(this.y, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    this.runner.run(this.products.adjoint, y).read(this.result, out);
  }

  applyNormal(x: Float64Array, Kx: Float64Array, KTKx: Float64Array): void {
    if (this.applySkippingZeros(x, Kx)) {
      this.applyAdjoint(Kx, KTKx);
      return;
    }
    const results = this.runner.run(this.products.normal, x);
    results.read(this.y, Kx);
    results.read(this.result, KTKx);
  }

  /** K·0, with no entry skipped. */
  timesZero(): Float64Array {
    const out = new Float64Array(this.rows);
    this.runner.run(this.products.forward, new Float64Array(this.columns)).read(this.y, out);
    return out;
  }

  rowNorms(columnScale?: Float64Array): Float64Array {
    const { rows, columns, stride } = this;
    const scale = columnScale ?? new Float64Array(columns).fill(1);
    const entries = this.entries();
    const norms = new Float64Array(rows);
    for (let i = 0; i < rows; i++) {
      let sum = 0;
      for (let j = 0; j < columns; j++) sum += (entries[i * stride + j] * scale[j]) ** 2;
      norms[i] = Math.sqrt(sum);
    }
    return norms;
  }

  columnSums(summands: Summands): ColumnSums {
    const { block, rows, columns, stride, x: work } = this;
    return sumColumns(
      { block, columns, stride, work, forEach: (visit) => visit(rows, 0) },
      summands,
    );
  }

  columnNorms(rowScale?: Float64Array): Float64Array {
    if (!rowScale) return this.columnSums({}).squares.map(Math.sqrt);
    const { rows, columns, stride } = this;
    const entries = this.entries();
    const sums = new Float64Array(columns);
    for (let i = 0; i < rows; i++) {
      const scale = rowScale[i];
      for (let j = 0; j < columns; j++) sums[j] += (entries[i * stride + j] * scale) ** 2;
    }
    return sums.map(Math.sqrt);
  }

  forEachNonzero(visit: (row: number, column: number, value: number) => void): void {
    const { rows, columns, stride, block } = this;
    // `visit` may use another matrix, which can move this one: so each row is copied first.
    const row = new Float64Array(columns);
    for (let i = 0; i < rows; i++) {
      copyFrom(row, block.heap.doubles, block.address() + i * stride);
      for (let j = 0; j < columns; j++) if (row[j] !== 0) visit(i, j, row[j]);
    }
  }

  /** out ← Kx if x is mostly zeros. Returns whether it is. */
  private applySkippingZeros(x: Float64Array, out: Float64Array): boolean {
    const { block, rows, stride } = this;
    const count = listPairs(x, block, this.result);
    if (count === undefined) return false;
    const { doubles, kernels } = block.heap;
    const at = block.address();
    doubles.set(x, at + this.x);
    kernels.dotRowsAtPairs(at, rows, stride, at + this.x, at + this.result, count, at + this.y);
    block.read(this.y, out);
    return true;
  }
}
