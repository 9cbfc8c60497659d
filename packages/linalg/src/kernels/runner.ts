import type { Block } from "./block.js";
import type { Product } from "./split-product.js";
import { Mirror } from "./threads/mirror.js";
import { MAX_PARTS } from "./threads/work-queue.js";

/** Where the results of a product lie, until the next product. */
export type Site = Pick<Block, "read">;

/** Several parts a thread, so that those who are on time take over from one who is late. */
const PARTS_PER_THREAD = 4;
/** Some microseconds of work, in entries of a dense matrix: less is not worth handing over. */
const MIN_PART_WORK = 2 ** 16;

/** It depends on nothing but its arguments, which is why results repeat to the bit. */
export function partCount(work: number, threads: number): number {
  const worthwhile = Math.floor(work / MIN_PART_WORK);
  if (threads === 1 || worthwhile < PARTS_PER_THREAD) return 1;
  return Math.min(worthwhile, PARTS_PER_THREAD * threads, MAX_PARTS);
}

/** Runs the products of one block: with the workers when they are free, and otherwise alone. */
export class Runner {
  readonly threads: number;
  private readonly block: Block;
  private readonly mirror: Mirror | undefined;

  constructor(block: Block, threads: number) {
    this.block = block;
    this.threads = block.heap.backend === "simd" ? threads : 1;
    this.mirror = this.threads > 1 ? new Mirror(block, threads) : undefined;
  }

  run(product: Product, vector: Float64Array): Site {
    const { block, mirror } = this;
    if (mirror?.tryProduct(product, vector)) return mirror;
    const at = block.address();
    block.heap.doubles.set(vector, at + product.input);
    for (let p = 0; p < product.parts; p++) product.part(block.heap.kernels, at, p);
    product.join?.(block.heap, at);
    return block;
  }
}
