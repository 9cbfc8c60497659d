import { Block } from "../kernels/block.js";
import type { Backend, Kernels } from "../kernels/kernels.js";
import { blockFor, capacityFor, copyCorner } from "./capacity.js";

/** The most columns that `append` takes at once. The block has a work row for each. */
export const APPEND_BATCH = 8;

/** G = RᵀR, kept up to date in O(size²) as G gains or loses a row and column. */
export class Cholesky {
  size = 0;
  block: Block;
  private stride = 0;
  private readonly most: number;
  private readonly backend: Backend | undefined;

  /** @param most The largest that G will be. */
  constructor(most: number, backend?: Backend) {
    this.most = most;
    this.backend = backend;
    this.block = new Block(2, backend);
  }

  /**
   * Borders G with up to `APPEND_BATCH` columns, leaving out any whose pivot would be under `leastPivot`.
   * Each has its entries against G, then against the columns before it, then its diagonal entry.
   *
   * @returns Whether each was taken.
   */
  append(columns: readonly Float64Array[], leastPivot: number): boolean[] {
    const { size } = this;
    const needed = size + columns.length;
    if (needed > this.stride) this.grow(capacityFor(needed, this.most + APPEND_BATCH));
    const { stride } = this;
    const { doubles, kernels } = this.block.heap;
    const R = this.block.address();
    const work = R + stride ** 2;
    for (const [c, column] of columns.entries()) doubles.set(column, work + c * stride);
    kernels.solveUpperTransposed(R, stride, size, work, columns.length);

    const taken: number[] = [];
    const overlap = (c: number, d: number, length: number): number =>
      dotAt(doubles, work + c * stride, work + d * stride, length);
    const areTaken = columns.map((column, c) => {
      const z = work + c * stride;
      for (let k = 0; k < taken.length; k++) {
        const rest = column[size + taken[k]] - overlap(taken[k], c, size + k);
        doubles[z + size + k] = rest / doubles[work + taken[k] * stride + size + k];
      }
      const pivot = column[size + c] - overlap(c, c, this.size);
      if (!(pivot > leastPivot) || this.size === this.most) return false;
      doubles[z + this.size++] = Math.sqrt(pivot);
      taken.push(c);
      return true;
    });
    for (let i = 0; i < this.size; i++) {
      for (let k = Math.max(i - size, 0); k < taken.length; k++) {
        doubles[R + i * stride + size + k] = doubles[work + taken[k] * stride + i];
      }
    }
    return areTaken;
  }

  /** @param half R⁻ᵀv for some v. It becomes R⁻ᵀv for the new R, and v without this entry. */
  remove(index: number, half: Float64Array = new Float64Array(0)): void {
    this.run(half, (kernels, R, work) =>
      kernels.dropColumn(R, this.stride, this.size--, index, work),
    );
  }

  /** Hands on the memory. The factor must not be used again. */
  release(): void {
    this.block.release();
  }

  /** Makes G empty. */
  clear(): void {
    this.size = 0;
  }

  /** v ← R⁻ᵀv, the first half of G⁻¹v. */
  solveForward(v: Float64Array): void {
    this.run(v, (kernels, R, work) =>
      kernels.solveUpperTransposed(R, this.stride, this.size, work, 1),
    );
  }

  /** v ← R⁻¹v, the second half. */
  solveBackward(v: Float64Array): void {
    this.run(v, (kernels, R, work) => kernels.solveUpper(R, this.stride, this.size, work));
  }

  private run(v: Float64Array, kernel: (kernels: Kernels, R: number, work: number) => void): void {
    const { heap } = this.block;
    const R = this.block.address();
    const work = R + this.stride ** 2;
    heap.doubles.set(v, work);
    kernel(heap.kernels, R, work);
    v.set(heap.doubles.subarray(work, work + v.length));
  }

  private grow(capacity: number): void {
    const { block, stride, size } = this;
    this.stride = capacity;
    this.block = blockFor(capacity * (capacity + APPEND_BATCH), this.backend);
    this.block.holdWith(block);
    copyCorner(
      this.block.doubles(0, capacity ** 2),
      capacity,
      block.doubles(0, stride ** 2),
      stride,
      size,
    );
    block.release();
  }
}

/** The inner product of two runs of one array. */
function dotAt(v: Float64Array, first: number, second: number, length: number): number {
  let total = length % 2 ? v[first + length - 1] * v[second + length - 1] : 0;
  for (let i = 1; i < length; i += 2)
    total += v[first + i - 1] * v[second + i - 1] + v[first + i] * v[second + i];
  return total;
}
