/** A fixed vector with entries in [−1, 1] and no pattern, for testing what a caller supplied. */
export function probe(length: number, seed = 0): Float64Array {
  return new Float64Array(length).map((_, i) => Math.sin((i + 1 + seed * Math.SQRT2) ** 2));
}
