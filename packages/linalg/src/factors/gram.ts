import { Block, copyOut, even } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { capacityFor, copyCorner } from "./capacity.js";

/** The inner products of a growing list of vectors. The block holds G, two work vectors, then the list. */
export class Gram {
  size = 0;
  block: Block;
  /** The distance between the rows of `entries()`. */
  stride = 0;
  /** The distance between the vectors in `lastVectors()`. */
  readonly length: number;
  private readonly most: number;
  private readonly backend: Backend | undefined;

  /**
   * @param length The length of the vectors; 0 if the caller will write the entries of G itself.
   * @param most The most vectors that there will be.
   */
  constructor(length: number, most: number, backend?: Backend) {
    this.length = even(length);
    this.most = most;
    this.backend = backend;
    this.block = new Block(2, backend);
  }

  /** A view of G, which holds as long as the block's address. */
  entries(): Float64Array {
    return this.block.doubles(0, this.stride ** 2);
  }

  /** Makes room for `count` more vectors. */
  extend(count: number): void {
    if (this.size + count > this.stride) this.grow(capacityFor(this.size + count, this.most));
    this.size += count;
  }

  /** A view of the last `count` vectors, to write them through. */
  lastVectors(count: number): Float64Array {
    const { length } = this;
    return this.block.doubles(this.vectors + (this.size - count) * length, count * length);
  }

  /** Takes the products of the last `count` vectors with all. */
  cross(count: number): void {
    const { size, length, stride } = this;
    const at = this.block.address();
    this.block.heap.kernels.crossRows(at + this.vectors, length, size - count, size, at, stride);
  }

  /** out += Gv, at a cost in proportion to the nonzeros of v. Both have `size` entries. */
  addProduct(v: Float64Array, out: Float64Array): void {
    const { size, stride } = this;
    const { heap } = this.block;
    const at = this.block.address();
    const input = at + stride ** 2;
    heap.doubles.set(v, input);
    heap.doubles.set(out, input + stride);
    heap.kernels.addRows(at, stride, size, size, input, input + stride);
    copyOut(heap, input + stride, out);
  }

  private get vectors(): number {
    return this.stride * (this.stride + 2);
  }

  private grow(capacity: number): void {
    const { block, stride, size, length, vectors } = this;
    this.stride = capacity;
    this.block = new Block(this.vectors + capacity * length, this.backend);
    this.block.holdWith(block);
    copyCorner(this.entries(), capacity, block.doubles(0, stride ** 2), stride, size);
    this.block.doubles(this.vectors, size * length).set(block.doubles(vectors, size * length));
    block.release();
  }
}
