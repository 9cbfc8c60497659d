import { Block } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { copyFrom } from "../vectors.js";
import { blockFor, capacityFor, copyCorner } from "./capacity.js";
import { cross } from "./cross.js";

/** The inner products of a growing list of vectors. The block holds G, two work vectors, the list, and room for a sum. */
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
    this.length = 4 * Math.ceil(length / 4);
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
    const needed = this.size + count;
    if (needed > this.stride) this.move(capacityFor(needed, this.most));
    this.size = needed;
  }

  /** A view of the last `count` vectors, to write them through. */
  lastVectors(count: number): Float64Array {
    const { block, size, length } = this;
    return block.doubles(this.vectors + (size - count) * length, count * length);
  }

  /** Takes the products of the last `count` vectors with all. */
  cross(count: number, threads: number = 1): void {
    const { block, size, stride, vectors, length } = this;
    const [from, to] = [4 * Math.floor((size - count) / 4), 4 * Math.ceil(size / 4)];
    cross({ block, stride, vectors, length, from, to }, threads);
  }

  /** out ← the sum of the vectors, each times its weight. */
  combine(weights: Float64Array, out: Float64Array): void {
    const { block, size, stride, vectors, length } = this;
    const [at, total] = [block.address(), vectors + stride * length];
    block.heap.doubles.set(weights, at + stride ** 2);
    block.heap.kernels.combineRows(at + vectors, size, length, at + stride ** 2, at + total);
    block.read(total, out);
  }

  /** out += Gv, at a cost in proportion to the nonzeros of v. Both have `size` entries. */
  addProduct(v: Float64Array, out: Float64Array): void {
    const { size, stride } = this;
    const { doubles, kernels } = this.block.heap;
    const at = this.block.address();
    const input = at + stride ** 2;
    doubles.set(v, input);
    doubles.set(out, input + stride);
    kernels.addRows(at, stride, size, size, input, input + stride);
    copyFrom(out, doubles, input + stride);
  }

  private get vectors(): number {
    return this.stride * (this.stride + 2);
  }

  private move(capacity: number): void {
    const { block, stride, size, vectors, length } = this;
    this.stride = capacity;
    this.block = blockFor(this.vectors + (capacity + 1) * length, this.backend, capacity ** 2);
    this.block.holdWith(block);
    copyCorner(this.entries(), capacity, block.doubles(0, stride ** 2), stride, size);
    this.lastVectors(size).set(block.doubles(vectors, size * length));
    block.release();
  }
}
