import { maxNorm } from "../../numerics/vectors.js";

/** The eigenvalues or singular values of a matrix, and the way back from them. */
export interface Spectrum {
  readonly values: Float64Array;
  /**
   * out ← the matrix with the same vectors and these values. It may be called once, before the
   * next spectrum is taken. `out` may be the matrix itself.
   */
  rebuild(values: Float64Array, out: Float64Array): void;
}

/** The power of two near the largest entry. In that unit no square overflows. */
export function unitOf(entries: Float64Array): number {
  const exponent = Math.round(Math.log2(maxNorm(entries) || 1));
  return 2 ** Math.max(-1000, Math.min(exponent, 1000));
}

/** A new matrix as base·(the old one) + Σ weights[k]·(the vectors of ranks[k]), largest rank first. */
export interface Terms {
  readonly base: 0 | 1;
  readonly ranks: number[];
  readonly weights: number[];
}

/**
 * Only the vectors whose values survive are needed, or else only those whose values change. The
 * second way leaves the rounding of the old matrix, so it is open only if the new is about as large.
 */
export function fewestTerms(before: Float64Array, after: Float64Array): Terms {
  const largest = maxNorm(after);
  const [afresh, changes] = ([0, 1] as const).map((base) => {
    const terms: Terms = { base, ranks: [], weights: [] };
    for (let rank = after.length - 1; rank >= 0; rank--) {
      const weight = after[rank] - base * before[rank];
      if (weight === 0) continue;
      terms.ranks.push(rank);
      terms.weights.push(weight);
    }
    return terms;
  });
  const isShorter = changes.ranks.length < afresh.ranks.length;
  return isShorter && 2 * largest >= maxNorm(before) ? changes : afresh;
}
