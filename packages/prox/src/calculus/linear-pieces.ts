import type { ConvexFunction } from "../convex-function.js";

// What each rule of the calculus does to the slopes and kinks of a piecewise linear function.

type Pieces = ConvexFunction["linearPieces"];
type Change = (level: number, i: number) => number;

export const unchanged: Change = (level) => level;

/** Conjugation exchanges kinks and slopes. */
export function conjugatePieces(pieces: Pieces): Pieces {
  return (
    pieces &&
    ((i) => {
      const levels = pieces(i);
      return levels && [-Infinity, ...levels, Infinity];
    })
  );
}

export function changedPieces(pieces: Pieces, ofSlope: Change, ofKink: Change): Pieces {
  return pieces && ((i) => pieces(i)?.map((level, k) => (k % 2 ? ofKink : ofSlope)(level, i)));
}

/** The pieces of x ↦ h(dx). A negative factor turns them round. */
export function stretchedPieces(pieces: Pieces, factor: (i: number) => number): Pieces {
  return (
    pieces &&
    ((i) => {
      const d = factor(i);
      const levels = pieces(i)?.map((level, k) => (k % 2 ? level / d : level * d));
      return d < 0 ? levels?.reverse() : levels;
    })
  );
}

/** The pieces of a sum over blocks of these lengths. */
export function joinedPieces(terms: readonly Pieces[], lengths: readonly number[]): Pieces {
  if (!terms.some((pieces) => pieces)) return undefined;
  // Coordinates are asked for in order, so the search starts at the last block found.
  let [block, start] = [0, 0];
  return (i) => {
    while (i < start) start -= lengths[--block];
    while (i >= start + lengths[block]) start += lengths[block++];
    return terms[block]?.(i - start);
  };
}
