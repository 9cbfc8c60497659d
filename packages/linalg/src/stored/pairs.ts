import type { Block } from "../kernels/block.js";

/** Kx skips the pairs of zeros in x if at most this share of the pairs is left. Measured. */
const SKIP_BELOW_DENSITY = 0.125;

/**
 * Lists at `offset` in a block the pairs of x that are not zero, for `dotRowsAtPairs`. Returns
 * how many there are, or undefined if a full product would be faster.
 */
export function listPairs(x: Float64Array, block: Block, offset: number): number | undefined {
  const { integers } = block.heap;
  const list = 2 * (block.address() + offset);
  const limit = Math.floor((SKIP_BELOW_DENSITY * (x.length + 1)) / 2);
  let count = 0;
  for (let j = 0; j < x.length; j++) {
    if (x[j] === 0) continue;
    if (count === limit) return undefined;
    j |= 1;
    integers[list + count++] = 8 * (j - 1);
  }
  return count;
}
