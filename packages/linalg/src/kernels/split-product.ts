import type { Heap } from "./heap.js";
import type { Kernels } from "./kernels.js";

/** A product on a block at the address `at`, cut into parts that can run in any order or at once. */
export interface SplitProduct {
  /** Where in the block the vector goes. */
  readonly input: number;
  readonly parts: number;
  /** Makes one call of a kernel. */
  part(kernels: Kernels, at: number, index: number): void;
  /** What is left to do after all the parts. */
  join?(heap: Heap, at: number): void;
}
