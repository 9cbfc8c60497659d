import { type Block, even } from "../kernels/block.js";
import { type Backend, SLOTS } from "../kernels/kernels.js";
import type { LinearOperator } from "../linear-operator.js";
import type { Compressed } from "./compressed.js";
import { Slices } from "./slices.js";
import { matrixBlock } from "./stored-operator.js";

/** "x" has an entry for each column, and "y" one for each row. */
type Side = "x" | "y";
type Slot = keyof typeof SLOTS;

/** Where the vectors of one side lie in the block, and the matrix whose product fills one of them. */
class Layout {
  readonly matrix: Slices;
  readonly length: number;
  /** The padded length, which is also the distance between two vectors. */
  readonly pitch: number;
  readonly vectors: number;
  /** Room for the input of `apply` or `applyAdjoint`, after the slots. */
  readonly input: number;
  readonly end: number;

  constructor(lines: Compressed, start: number) {
    this.matrix = new Slices(lines, start);
    this.length = lines.starts.length - 1;
    this.pitch = even(this.length + 3);
    this.vectors = this.matrix.end;
    this.input = this.at(SLOTS.cost + 1);
    this.end = this.input + this.pitch;
  }

  at(slot: number): number {
    return this.vectors + slot * this.pitch;
  }
}

/**
 * A sparse K in sliced form, with slots for vectors beside it in kernel memory. The caller fills
 * and reads the slots, and sweeps over them with no vector copied in or out.
 */
export class SlicedOperator implements LinearOperator {
  readonly rows: number;
  readonly columns: number;
  readonly backend: Backend;
  normBound: number | undefined;
  readonly byRows: Compressed;
  private readonly block: Block;
  private readonly x: Layout;
  private readonly y: Layout;

  constructor(byRows: Compressed, byColumns: Compressed, argument: string, backend?: Backend) {
    this.x = new Layout(byColumns, 0);
    this.y = new Layout(byRows, this.x.end);
    this.rows = this.y.length;
    this.columns = this.x.length;
    this.block = matrixBlock(this.y.end, this, argument, backend);
    this.byRows = byRows;
    this.backend = this.block.heap.backend;
    this.x.matrix.fill(this.block, byColumns);
    this.y.matrix.fill(this.block, byRows);
  }

  apply(x: Float64Array, out: Float64Array): void {
    this.product(this.x, x, this.y, out, false);
  }

  applyAdjoint(y: Float64Array, out: Float64Array): void {
    this.product(this.y, y, this.x, out, false);
  }

  /** out ← |K|x, with |K| taken entry by entry. */
  applyAbsolute(x: Float64Array, out: Float64Array): void {
    this.product(this.x, x, this.y, out, true);
  }

  /** out ← |K|ᵀy */
  applyAbsoluteAdjoint(y: Float64Array, out: Float64Array): void {
    this.product(this.y, y, this.x, out, true);
  }

  forEachNonzero(visit: (row: number, column: number, value: number) => void): void {
    const { starts, indices, values } = this.byRows;
    for (let i = 0, k = 0; i < this.rows; i++) {
      for (; k < starts[i + 1]; k++) visit(i, indices[k], values[k]);
    }
  }

  write(side: Side, slot: Slot, values: Float64Array): void {
    this.view(this[side], SLOTS[slot]).set(values);
  }

  read(side: Side, slot: Slot, out: Float64Array): void {
    out.set(this.view(this[side], SLOTS[slot]));
  }

  /** The kernel `reflectPrimal` on the slots of x, with the product of Kᵀ and y's `current`. */
  reflectPrimal(step: number, weight: number): void {
    const { block, x, y } = this;
    x.matrix.multiply(block, y.at(SLOTS.current), x.at(SLOTS.product));
    block.heap.kernels.reflectPrimal(block.address() + x.vectors, x.pitch, step, weight);
  }

  /** The kernel `reflectDual` on the slots of y, with the product of K and x's `reflected`. */
  reflectDual(step: number, weight: number, bound: number): void {
    const { block, x, y } = this;
    y.matrix.multiply(block, x.at(SLOTS.reflected), y.at(SLOTS.product));
    block.heap.kernels.reflectDual(block.address() + y.vectors, y.pitch, step, weight, bound);
  }

  private view(layout: Layout, slot: number): Float64Array {
    return this.block.doubles(layout.at(slot), layout.length);
  }

  private product(
    from: Layout,
    vector: Float64Array,
    to: Layout,
    out: Float64Array,
    dropsSigns: boolean,
  ): void {
    this.block.heap.doubles.set(vector, this.block.address() + from.input);
    to.matrix.multiply(this.block, from.input, to.at(SLOTS.product), dropsSigns);
    out.set(this.view(to, SLOTS.product));
  }
}
