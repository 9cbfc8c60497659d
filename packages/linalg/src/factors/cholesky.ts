import { Block, copyOut } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { capacityFor, copyCorner } from "./capacity.js";

/** G = RᵀR, kept up to date in O(size²) as G gains or loses a row and column. */
export class Cholesky {
  size = 0;
  private stride = 0;
  private readonly most: number;
  private readonly backend: Backend | undefined;
  private block: Block;

  /** @param most The largest that G will be. */
  constructor(most: number, backend?: Backend) {
    this.most = most;
    this.backend = backend;
    this.block = new Block(2, backend);
  }

  /**
   * Borders G with a column and a diagonal entry, unless the new pivot would be under `leastPivot`.
   *
   * @returns Whether it did.
   */
  append(column: Float64Array, diagonal: number, leastPivot: number): boolean {
    const { size } = this;
    if (size === this.stride) this.grow(capacityFor(size + 1, this.most));
    const { stride } = this;
    const { doubles, kernels } = this.block.heap;
    const R = this.block.address();
    const work = R + stride ** 2;
    doubles.set(column, work);
    kernels.solveUpperTransposed(R, stride, size, work);
    let pivot = diagonal;
    for (let i = 0; i < size; i++) pivot -= doubles[work + i] ** 2;
    if (!(pivot > leastPivot)) return false;
    for (let i = 0; i < size; i++) doubles[R + i * stride + size] = doubles[work + i];
    doubles[R + size * stride + size] = Math.sqrt(pivot);
    this.size++;
    return true;
  }

  remove(index: number): void {
    this.block.heap.kernels.dropColumn(this.block.address(), this.stride, this.size--, index);
  }

  /** v ← G⁻¹v */
  solve(v: Float64Array): void {
    const { size, stride } = this;
    const { heap } = this.block;
    const R = this.block.address();
    const work = R + stride ** 2;
    heap.doubles.set(v, work);
    heap.kernels.solveUpperTransposed(R, stride, size, work);
    heap.kernels.solveUpper(R, stride, size, work);
    copyOut(heap, work, v);
  }

  private grow(capacity: number): void {
    const { block, stride, size } = this;
    this.stride = capacity;
    this.block = new Block(capacity * (capacity + 1), this.backend);
    this.block.holdWith(block);
    copyCorner(
      this.block.doubles(0, capacity ** 2),
      capacity,
      block.doubles(0, stride ** 2),
      stride,
      size,
    );
  }
}
