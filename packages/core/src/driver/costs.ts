// Work is counted, never timed, so that results repeat. Its unit is one multiply-add of a sparse product.
import type { Shape } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";

/** What a coordinate costs in the loops and proxes of one iteration. */
export const VECTOR_COST = 20;
/** What any iteration costs in calls, however small the problem. */
export const CALL_COST = 1000;
/** A matrix that is at least this full is stored dense, where an entry costs this much. */
const DENSE = { share: 0.25, entry: 0.35 };

export function productCost({ rows, columns }: Shape, entries: number): number {
  return entries >= DENSE.share * rows * columns ? DENSE.entry * entries : entries;
}

/**
 * The extra cost of a prox that needs eigenvalues or singular values. It is a guess, made for any
 * function of n² > 100 entries whose prox does not split.
 */
export function spectralCost(h: ConvexFunction, length: number): number {
  const isWhole = !(h.separableProx || h.blockProx || h.affineProx);
  const order = Math.sqrt(length);
  return isWhole && h.size !== undefined && length > 100 && Number.isInteger(order)
    ? 5 * length * order
    : 0;
}
