import type { ConvexFunction } from "@grpda/prox";
import { meansNoBound } from "../problem/domain.js";

/**
 * The graphs of ∂G for a G that is separable and piecewise linear. Each is a staircase, kept as
 * its levels in order: −∞, a slope, a kink, a slope, …, a slope, ∞. On the piece at a slope, s is
 * that level and w moves; at a kink, w is that level and s moves. Either way, the moving value
 * lies between the levels before and after.
 */
export interface Staircases {
  readonly levels: Float64Array;
  /** Where each coordinate's levels start. Always even, so that the slopes are at odd places. */
  readonly starts: Int32Array;
}

export function isKink(place: number): boolean {
  return (place & 1) === 0;
}

/** Undefined unless every coordinate of G says that it is piecewise linear. */
export function staircasesOf(G: ConvexFunction, size: number): Staircases | undefined {
  const levels: number[] = [];
  const starts = new Int32Array(size + 1);
  for (let j = 0; j < size; j++) {
    const pieces = G.linearPieces?.(j);
    if (!pieces) return undefined;
    const first = levels.push(-Infinity) - 1;
    for (let k = 0; k <= pieces.length; k++) {
      const level = k < pieces.length ? opened(pieces, k) : Infinity;
      // A piece of no length joins its two neighbours into one.
      const isEmpty = levels.length - 2 >= first && levels[levels.length - 2] === level;
      if (isEmpty) levels.pop();
      else levels.push(level);
    }
    if (levels.length % 2) levels.push(Infinity);
    starts[j + 1] = levels.length;
  }
  return { levels: Float64Array.from(levels), starts };
}

/** A level, or infinity for an end of the domain that stands for none. */
function opened(pieces: readonly number[], k: number): number {
  const side = Math.sign(pieces[k]);
  const isOpen = k % 2 && meansNoBound(side * pieces[k]) && pieces[k + side] === side * Infinity;
  return isOpen && pieces[k - 2 * side] !== pieces[k] ? side * Infinity : pieces[k];
}

/** The piece of coordinate j that is nearest to (w, s), in the metric of this step. */
export function nearestPiece(
  { levels, starts }: Staircases,
  j: number,
  w: number,
  s: number,
  step: number,
): number {
  let nearest = starts[j] + 1;
  let least = Infinity;
  for (let place = starts[j] + 1; place < starts[j + 1] - 1; place++) {
    if (!Number.isFinite(levels[place])) continue;
    const moving = isKink(place) ? s : w;
    const outside = Math.max(levels[place - 1] - moving, moving - levels[place + 1], 0);
    const distance = isKink(place)
      ? Math.abs(w - levels[place]) + step * outside
      : outside + step * Math.abs(s - levels[place]);
    if (!(distance > least)) {
      nearest = place;
      least = distance;
    }
  }
  return nearest;
}
