import { Block } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { copyStrided } from "../vectors.js";

/** A table T of the relations uᵢ = −Σⱼ Tᵢⱼvⱼ, in which a uᵢ and a vⱼ can change places: dense pivoting. */
export class Tableau {
  readonly rows: number;
  readonly columns: number;
  private readonly block: Block;

  constructor(rows: number, columns: number, backend?: Backend) {
    this.rows = rows;
    this.columns = columns;
    this.block = new Block(rows * columns + rows + columns, backend);
  }

  setRow(i: number, values: Float64Array): void {
    this.block.heap.doubles.set(values, this.block.address() + i * this.columns);
  }

  readRow(i: number, out: Float64Array): Float64Array {
    out.set(this.block.doubles(i * this.columns, out.length));
    return out;
  }

  readColumn(j: number, out: Float64Array): Float64Array {
    const { block, columns } = this;
    copyStrided(block.heap.doubles, block.address() + j, columns, out, 0, 1, out.length);
    return out;
  }

  /** The Jordan exchange of u at `row` with v at `column`. */
  pivot(row: number, column: number): void {
    const { rows, columns } = this;
    const { doubles, kernels } = this.block.heap;
    const T = this.block.address();
    const u = T + rows * columns;
    const v = u + rows;
    const inverse = 1 / doubles[T + row * columns + column];
    for (let i = 0; i < rows; i++) doubles[u + i] = -doubles[T + i * columns + column];
    for (let j = 0; j < columns; j++) doubles[v + j] = inverse * doubles[T + row * columns + j];
    kernels.addOuter(T, rows, columns, u, v);
    doubles.copyWithin(T + row * columns, v, v + columns);
    for (let i = 0; i < rows; i++) doubles[T + i * columns + column] = inverse * doubles[u + i];
    doubles[T + row * columns + column] = inverse;
  }
}
