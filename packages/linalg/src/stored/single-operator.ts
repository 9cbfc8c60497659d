import type { Shape } from "../checks.js";
import type { Block } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { partCount, Runner } from "../kernels/runner.js";
import type { SplitProduct } from "../kernels/split-product.js";
import type { LinearOperator } from "../linear-operator.js";
import { maxAbs } from "../vectors.js";
import { matrixBlock } from "./stored-operator.js";

const LANES = 4;

/** A vector in single precision, in units of its largest entry so that it stays in range. */
class Singles {
  /** The same memory as doubles, which is how it travels to and from a block. */
  readonly packed: Float64Array;
  private readonly entries: Float32Array;

  constructor(length: number) {
    this.entries = new Float32Array(LANES * Math.ceil(length / LANES));
    this.packed = new Float64Array(this.entries.buffer);
  }

  /** Returns the unit. */
  write(v: Float64Array): number {
    const { entries } = this;
    const unit = maxAbs(v) || 1;
    for (let i = 0; i < v.length; i++) entries[i] = v[i] / unit;
    return unit;
  }

  read(unit: number, out: Float64Array): void {
    const { entries } = this;
    for (let i = 0; i < out.length; i++) out[i] = unit * entries[i];
  }
}

/** A dense matrix with entries of about unit size, in single precision. Products have some six digits. */
export class SingleOperator implements LinearOperator {
  readonly rows: number;
  readonly columns: number;
  readonly backend: Backend;
  /** The distance between rows in `entries()`. */
  readonly stride: number;
  readonly block: Block;
  private readonly x: Singles;
  private readonly y: Singles;
  private readonly runner: Runner;
  private readonly forward: SplitProduct;
  private readonly adjoint: SplitProduct;
  /** Where Kᵀy lies in the block. */
  private readonly result: number;

  /** A matrix of zeros, to be filled through `entries()` before its first product. */
  constructor(shape: Shape, argument: string, backend?: Backend, threads: number = 1) {
    this.rows = shape.rows;
    this.columns = shape.columns;
    this.x = new Singles(this.columns);
    this.y = new Singles(this.rows);
    // Offsets and widths count doubles.
    const [width, rows] = [this.x.packed.length, 2 * this.y.packed.length];
    const height = LANES * Math.ceil(rows / partCount(rows * width) / LANES);
    const parts = Math.ceil(rows / height);
    const x = rows * width;
    const result = x + width;
    const y = result + width;
    const partials = y + rows / 2;
    const ones = partials + parts * width;
    this.stride = 2 * width;
    this.result = result;
    this.block = matrixBlock(ones + parts, shape, argument, backend);
    this.block.singles(ones, parts).fill(1);
    this.backend = this.block.heap.backend;
    this.runner = new Runner(this.block, parts > 1 ? threads : 1);

    const rowsOf = (p: number): number => Math.min(height, rows - p * height);
    const [bandOf, yOf] = [
      (p: number): number => p * height * width,
      (p: number): number => y + (p * height) / 2,
    ];
    this.forward = {
      input: x,
      parts,
      part: (kernels, at, p) =>
        kernels.dotSingleRows(at + bandOf(p), rowsOf(p), width, at + x, at + yOf(p)),
    };
    this.adjoint = {
      input: y,
      parts,
      part: (kernels, at, p) =>
        kernels.combineSingleRows(
          at + bandOf(p),
          rowsOf(p),
          width,
          at + yOf(p),
          at + partials + p * width,
        ),
      join: ({ kernels }, at) =>
        kernels.combineSingleRows(at + partials, parts, width, at + ones, at + result),
    };
  }

  /** A view of the rows, which holds as long as the block's address. */
  entries(): Float32Array {
    return this.block.singles(0, this.rows * this.stride);
  }

  apply(x: Float64Array, out: Float64Array): void {
    const unit = this.x.write(x);
    this.runner.run(this.forward, this.x.packed).read(this.adjoint.input, this.y.packed);
    this.y.read(unit, out);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    const unit = this.y.write(y);
    this.runner.run(this.adjoint, this.y.packed).read(this.result, this.x.packed);
    this.x.read(unit, out);
  }
}
