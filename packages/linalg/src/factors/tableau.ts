import { Block } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";

/** A table T of the relations uᵢ = −Σⱼ Tᵢⱼvⱼ, in which a uᵢ and a vⱼ can change places. */
export class Tableau {
  readonly rows: number;
  readonly columns: number;
  private readonly block: Block;

  constructor(rows: number, columns: number, backend?: Backend) {
    this.rows = rows;
    this.columns = columns;
    this.block = new Block(rows * columns + rows + columns, backend);
  }

  /** A view of T, row by row, which holds as long as the block's address. */
  entries(): Float64Array {
    return this.block.doubles(0, this.rows * this.columns);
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
