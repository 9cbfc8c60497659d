import type { Shape } from "../checks.js";
import { type Block, copyOut, even } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { matrixBlock, type StoredOperator } from "./stored-operator.js";

/** A dense matrix in kernel memory: its rows, then room for x, for y and for a row-sized result. */
export class DenseOperator implements StoredOperator {
  readonly layout = "dense";
  readonly rows: number;
  readonly columns: number;
  readonly storedEntries: number;
  readonly backend: Backend;
  /** The distance between rows in `entries()`. */
  readonly stride: number;
  readonly block: Block;
  private readonly x: number;
  private readonly y: number;
  private readonly result: number;

  /** A matrix of zeros, to be filled through `entries()`. */
  constructor(shape: Shape, argument: string, backend?: Backend) {
    this.rows = shape.rows;
    this.columns = shape.columns;
    this.storedEntries = this.rows * this.columns;
    this.stride = even(this.columns);
    this.x = this.rows * this.stride;
    this.result = this.x + this.stride;
    this.y = this.result + this.stride;
    this.block = matrixBlock(this.y + this.rows, shape, argument, backend);
    this.backend = this.block.heap.backend;
  }

  /** A view of the rows, which holds as long as the block's address. */
  entries(): Float64Array {
    return this.block.doubles(0, this.x);
  }

  apply(x: Float64Array, out: Float64Array): void {
    const { heap } = this.block;
    const at = this.block.address();
    heap.doubles.set(x, at + this.x);
    heap.kernels.dotRows(at, this.rows, this.stride, at + this.x, at + this.y);
    copyOut(heap, at + this.y, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    const { heap } = this.block;
    const at = this.block.address();
    heap.doubles.set(y, at + this.y);
    heap.kernels.combineRows(at, this.rows, this.stride, at + this.y, at + this.result);
    copyOut(heap, at + this.result, out);
  }

  applyNormal(x: Float64Array, Kx: Float64Array, KTKx: Float64Array): void {
    const { rows, stride, result } = this;
    const { heap } = this.block;
    const at = this.block.address();
    heap.doubles.set(x, at + this.x);
    heap.kernels.dotThenCombineRows(at, rows, stride, at + this.x, at + this.y, at + result);
    copyOut(heap, at + this.y, Kx);
    copyOut(heap, at + result, KTKx);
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

  columnNorms(rowScale?: Float64Array): Float64Array {
    const { rows, columns, stride } = this;
    const entries = this.entries();
    const sums = new Float64Array(columns);
    for (let i = 0; i < rows; i++) {
      const scale = rowScale ? rowScale[i] : 1;
      for (let j = 0; j < columns; j++) sums[j] += (entries[i * stride + j] * scale) ** 2;
    }
    return sums.map(Math.sqrt);
  }

  forEachNonzero(visit: (row: number, column: number, value: number) => void): void {
    const { rows, columns, stride, block } = this;
    // `visit` may use another matrix, which can move this one: so each row is copied first.
    const row = new Float64Array(columns);
    for (let i = 0; i < rows; i++) {
      copyOut(block.heap, block.address() + i * stride, row);
      for (let j = 0; j < columns; j++) if (row[j] !== 0) visit(i, j, row[j]);
    }
  }
}
