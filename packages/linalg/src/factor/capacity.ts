import { Block, MAX_POOLED_SIZE } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";

/**
 * Memory for a growing matrix. Those of several folds would keep pushing one another out of the pool,
 * so all but small ones are padded until they have their own.
 */
export function blockFor(size: number, backend?: Backend): Block {
  const isSmall = 2 * size <= MAX_POOLED_SIZE || backend === "plain";
  return new Block(isSmall ? size : Math.max(size, MAX_POOLED_SIZE + 1), backend);
}

/**
 * Room for a growing square matrix: a generous step up, as untouched memory is free and a move
 * is not, but no more than `most` can use.
 * It is an odd multiple of four, so that a column does not fall into one set of the cache.
 */
export function capacityFor(needed: number, most: number): number {
  const wanted = Math.max(needed, Math.min(Math.max(128, 4 * needed), most));
  return 4 * (Math.ceil(wanted / 4) | 1);
}

/** Copies the leading `size`×`size` corner of one row-by-row matrix to another. */
export function copyCorner(
  to: Float64Array,
  toStride: number,
  from: Float64Array,
  fromStride: number,
  size: number,
): void {
  for (let i = 0; i < size; i++)
    to.set(from.subarray(i * fromStride, i * fromStride + size), i * toStride);
}
