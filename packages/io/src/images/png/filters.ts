// A line of a PNG holds the differences between its bytes and a prediction from their neighbours.

export const Filter = { none: 0, left: 1, above: 2, average: 3, paeth: 4 };

/** The prediction of byte i from the pixels to its left, which are `step` bytes away, and above. */
export function predict(
  filter: number,
  line: Uint8Array,
  previous: Uint8Array,
  i: number,
  step: number,
): number {
  const left = i < step ? 0 : line[i - step];
  const above = previous[i];
  if (filter === Filter.left) return left;
  if (filter === Filter.above) return above;
  if (filter === Filter.average) return (left + above) >> 1;
  return paeth(left, above, i < step ? 0 : previous[i - step]);
}

/** The neighbour that is nearest to left + above − corner. It has no branches, which noise would defeat. */
export function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  // Each mask is all ones where its difference is negative.
  const other = above ^ ((above ^ corner) & ((toCorner - toAbove) >> 31));
  return left ^ ((left ^ other) & (((toAbove - toLeft) | (toCorner - toLeft)) >> 31));
}
