import type { Shape } from "../checks.js";
import type { Block } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import type { LinearOperator } from "../linear-operator.js";
import { maxAbs } from "../vectors.js";
import { matrixBlock } from "./stored-operator.js";

const LANES = 4;

/** A dense matrix with entries of about unit size, in single precision. Products have some six digits. */
export class SingleOperator implements LinearOperator {
  readonly rows: number;
  readonly columns: number;
  readonly backend: Backend;
  /** The distance between rows in `entries()`. */
  readonly stride: number;
  readonly block: Block;
  private readonly paddedRows: number;
  private readonly singles: Float32Array;
  /** Offsets in the block, counted in doubles. */
  private readonly x: number;
  private readonly result: number;
  private readonly y: number;

  /** A matrix of zeros, to be filled through `entries()`. */
  constructor(shape: Shape, argument: string, backend?: Backend) {
    this.rows = shape.rows;
    this.columns = shape.columns;
    this.stride = LANES * Math.ceil(this.columns / LANES);
    this.paddedRows = LANES * Math.ceil(this.rows / LANES);
    this.x = (this.paddedRows * this.stride) / 2;
    this.result = this.x + this.stride / 2;
    this.y = this.result + this.stride / 2;
    this.block = matrixBlock(this.y + this.paddedRows / 2, shape, argument, backend);
    this.backend = this.block.heap.backend;
    this.singles = new Float32Array(this.block.heap.doubles.buffer);
  }

  /** A view of the rows, which holds as long as the block's address. */
  entries(): Float32Array {
    const at = this.block.address();
    return this.singles.subarray(2 * at, 2 * (at + this.x));
  }

  apply(x: Float64Array, out: Float64Array): void {
    const at = this.block.address();
    const unit = this.write(at + this.x, x);
    this.block.heap.kernels.dotSingleRows(
      at,
      this.paddedRows,
      this.stride / 2,
      at + this.x,
      at + this.y,
    );
    this.read(at + this.y, unit, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    const at = this.block.address();
    const unit = this.write(at + this.y, y);
    this.block.heap.kernels.combineSingleRows(
      at,
      this.rows,
      this.stride / 2,
      at + this.y,
      at + this.result,
    );
    this.read(at + this.result, unit, out);
  }

  /** Writes v in units of its largest entry, so that it stays in range, and returns that unit. */
  private write(address: number, v: Float64Array): number {
    const { singles } = this;
    const unit = maxAbs(v) || 1;
    for (let i = 0; i < v.length; i++) singles[2 * address + i] = v[i] / unit;
    return unit;
  }

  private read(address: number, unit: number, out: Float64Array): void {
    const { singles } = this;
    for (let i = 0; i < out.length; i++) out[i] = unit * singles[2 * address + i];
  }
}
