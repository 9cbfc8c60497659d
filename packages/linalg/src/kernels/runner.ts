import type { Block } from "./block.js";
import type { SplitProduct } from "./split-product.js";
import { Mirror } from "./threads/mirror.js";

/** Where the results of a product lie, until the next product. */
export type Results = Pick<Block, "read">;

/** Enough that a thread which is on time can take over from one that is late. */
const LEAST_PARTS = 4;
/** Beyond so many threads, memory is the limit. */
const MOST_PARTS = 16;
/** Some microseconds of work, in entries of a dense matrix: less is not worth handing over. */
const MIN_PART_WORK = 2 ** 16;

/** It does not depend on the number of threads, so neither does the order of any sum. */
export function partCount(work: number): number {
  const worthwhile = Math.floor(work / MIN_PART_WORK);
  return worthwhile < LEAST_PARTS ? 1 : Math.min(worthwhile, MOST_PARTS);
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

  run(product: SplitProduct, vector: Float64Array): Results {
    const { block, mirror } = this;
    if (mirror?.tryProduct(product, vector)) return mirror;
    const at = block.address();
    block.heap.doubles.set(vector, at + product.input);
    for (let p = 0; p < product.parts; p++) product.part(block.heap.kernels, at, p);
    product.join?.(block.heap, at);
    return block;
  }
}
