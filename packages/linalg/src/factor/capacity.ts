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
