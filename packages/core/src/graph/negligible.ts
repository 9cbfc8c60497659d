import type { Entries } from "@grpda/linalg/internal";

/** Far below rounding, even between lines whose units differ by 1e14. */
const NEGLIGIBLE = 1e-30;

/**
 * K without the entries that are negligible in both their row and their column, such
 * as the tails of a Gaussian. They would fill the factor with subnormal numbers,
 * which are slow. It overwrites K.
 */
export function withoutNegligible(K: Entries): Entries {
  const { rows, columns, starts, indices, values } = K;
  if (!hasWideRange(values)) return K;
  const [ofRows, ofColumns] = [new Float64Array(rows), new Float64Array(columns)];
  for (let i = 0, k = 0; i < rows; i++) {
    for (; k < starts[i + 1]; k++) {
      const size = Math.abs(values[k]);
      if (size > ofRows[i]) ofRows[i] = size;
      if (size > ofColumns[indices[k]]) ofColumns[indices[k]] = size;
    }
  }
  let kept = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = starts[i + 1]; k < end; k++) {
      if (Math.abs(values[k]) < NEGLIGIBLE * Math.min(ofRows[i], ofColumns[indices[k]])) continue;
      indices[kept] = indices[k];
      values[kept++] = values[k];
    }
    starts[i + 1] = kept;
  }
  return { rows, columns, starts, indices: indices.slice(0, kept), values: values.slice(0, kept) };
}

function hasWideRange(values: Float64Array): boolean {
  let least = Infinity;
  let largest = 0;
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k]);
    if (size < least) least = size;
    if (size > largest) largest = size;
  }
  return least < NEGLIGIBLE * largest;
}
