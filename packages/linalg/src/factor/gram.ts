import { Block } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";
import { copyFrom } from "../vectors.js";
import { blockFor, capacityFor, copyCorner } from "./capacity.js";
import { cross } from "./cross.js";

/** The inner products of a growing list of vectors. The block holds G, two work vectors, then the list. */
export class Gram {
  size = 0;
  block: Block;
  /** The distance between the rows of `entries()`. */
  stride = 0;
  /** Whether the vectors are in single precision, so that new entries of G have some seven digits. */
  isRough = false;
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

  /**
   * Makes room for `count` more vectors.
   *
   * @param roughens Whether to hold all vectors in single precision from now on.
   */
  extend(count: number, roughens: boolean = false): void {
    const needed = this.size + count;
    if (needed > this.stride || (roughens && !this.isRough)) {
      this.move(capacityFor(needed, this.most), roughens || this.isRough);
    }
    this.size = needed;
  }

  /** A view of the last `count` vectors, to write them through. */
  lastVectors(count: number): Float64Array | Float32Array {
    const { block, size, length } = this;
    const offset = this.vectors + (size - count) * this.doublesPerVector;
    return this.isRough
      ? block.singles(offset, count * length)
      : block.doubles(offset, count * length);
  }

  /** Takes the products of the last `count` vectors with all. */
  cross(count: number, threads: number = 1): void {
    const { block, size, stride, vectors, doublesPerVector: length } = this;
    const kernel = this.isRough ? "crossSingleRows" : "crossRows";
    const [from, to] = [4 * Math.floor((size - count) / 4), 4 * Math.ceil(size / 4)];
    cross({ block, kernel, stride, vectors, length, from, to }, threads);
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

  private get doublesPerVector(): number {
    return this.isRough ? this.length / 2 : this.length;
  }

  private move(capacity: number, isRough: boolean): void {
    const { block, stride, size, vectors, isRough: wasRough } = this;
    this.stride = capacity;
    this.isRough = isRough;
    this.block = blockFor(this.vectors + capacity * this.doublesPerVector, this.backend);
    this.block.holdWith(block);
    copyCorner(this.entries(), capacity, block.doubles(0, stride ** 2), stride, size);
    this.lastVectors(size).set(
      block[wasRough ? "singles" : "doubles"](vectors, size * this.length),
    );
    block.release();
  }
}
