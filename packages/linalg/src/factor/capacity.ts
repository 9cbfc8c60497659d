import { Block, MAX_POOLED_SIZE } from "../kernels/block.js";
import type { Backend } from "../kernels/kernels.js";

/**
 * Memory for a growing matrix. All but small ones are padded until they get a memory of their own:
 * in cross-validation, the matrices of the folds would keep pushing one another out of the pool.
 *
 * @param written As for `Block`.
 */
export function blockFor(size: number, backend?: Backend, written?: number): Block {
  const isSmall = 2 * size <= MAX_POOLED_SIZE || backend === "plain";
  return new Block(isSmall ? size : Math.max(size, MAX_POOLED_SIZE + 1), backend, written);
}

/**
 * The capacity of a growing square matrix, up to about `most`. It grows fourfold, as untouched
 * memory is free and copying is not. It is an odd multiple of four, so that the entries of a column
 * do not all map to one cache set.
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
