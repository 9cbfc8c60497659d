import type { ConvexFunction } from "@grpda/prox";
import { meansNoBound } from "../problem/domain.js";
import type { GraphPoint } from "./graph-form.js";

/**
 * The graphs of ∂G for a G that is separable and piecewise linear. Each is a staircase, kept as
 * its levels in order: −∞, a slope, a kink, a slope, …, a slope, ∞. On the piece at a slope, s is
 * that level and w moves; at a kink, w is that level and s moves. Either way, the moving value
 * lies between the levels before and after.
 */
export interface Staircases {
  readonly levels: Float64Array;
  /** The places of each coordinate's first and last finite levels. The slopes are at odd places. */
  readonly firsts: Int32Array;
  readonly lasts: Int32Array;
  /** How many coordinates have more than one piece. */
  readonly cornered: number;
}

export function isKink(place: number): boolean {
  return (place & 1) === 0;
}

/** Undefined unless every coordinate of G says that it is piecewise linear. */
export function staircasesOf(G: ConvexFunction, size: number): Staircases | undefined {
  const listed: number[] = [];
  const ends = new Int32Array(size);
  for (let j = 0; j < size; j++) {
    const pieces = G.linearPieces?.(j);
    if (!pieces) return undefined;
    ends[j] = listed.push(...pieces);
  }
  return joined(Float64Array.from(listed), ends);
}

/** @param ends Where the pieces of each coordinate end in the list. */
function joined(listed: Float64Array, ends: Int32Array): Staircases {
  const size = ends.length;
  const levels = new Float64Array(listed.length + 3 * size);
  const firsts = new Int32Array(size);
  const lasts = new Int32Array(size);
  let cornered = 0;
  for (let j = 0, from = 0, end = 0; j < size; from = ends[j++]) {
    const start = end;
    levels[end++] = -Infinity;
    for (let k = from; k <= ends[j]; k++) {
      let level = k < ends[j] ? listed[k] : Infinity;
      if (meansNoBound(Math.abs(level)) && Number.isFinite(level)) {
        level = opened(listed.subarray(from, ends[j]), k - from);
      }
      // A piece of no length joins its two neighbours into one.
      if (end - 2 >= start && levels[end - 2] === level) end--;
      else levels[end++] = level;
    }
    firsts[j] = levels[start + 1] > -Infinity ? start + 1 : start + 2;
    lasts[j] = levels[end - 2] < Infinity ? end - 2 : end - 3;
    if (lasts[j] > firsts[j]) cornered++;
    if (end % 2) levels[end++] = Infinity;
  }
  return { levels, firsts, lasts, cornered };
}

/** Level k, or ±Infinity if it is a bound such as 1e20 that stands for none. */
function opened(pieces: Float64Array, k: number): number {
  const side = Math.sign(pieces[k]);
  const isOpen = k % 2 && meansNoBound(side * pieces[k]) && pieces[k + side] === side * Infinity;
  return isOpen && pieces[k - 2 * side] !== pieces[k] ? side * Infinity : pieces[k];
}

/** The piece of coordinate j to which the prox with this step takes u. */
export function pieceAt(stairs: Staircases, j: number, step: number, u: number): number {
  const { levels, firsts, lasts } = stairs;
  let place = firsts[j];
  for (let p = place, last = lasts[j]; p < last; p++) {
    const odd = p & 1;
    if (u - levels[p + odd] > step * levels[p + 1 - odd]) place++;
  }
  return place;
}

/** The piece of coordinate j that is nearest to (w, s), in the metric of this step. */
function nearestPiece(
  { levels, firsts, lasts }: Staircases,
  j: number,
  w: number,
  s: number,
  step: number,
): number {
  let nearest = firsts[j];
  let least = Infinity;
  for (let place = nearest, last = lasts[j]; place <= last; place++) {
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

/** The piece nearest to each coordinate, counted from its first. */
export function piecesOf(
  stairs: Staircases,
  { w, s }: GraphPoint,
  steps: Float64Array,
): Int32Array {
  const pieces = new Int32Array(w.length);
  for (let j = 0; j < w.length; j++)
    pieces[j] = nearestPiece(stairs, j, w[j], s[j], steps[j]) - stairs.firsts[j];
  return pieces;
}
