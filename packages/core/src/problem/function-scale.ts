import { distance, fillRandom, norm, setScaled } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";

/** Steps so long that a prox ends at a minimiser. Ordinary data need only the first two. */
const LONG_STEPS = [1e30, 1e36, 1e100, 1e170, 1e240, 1e300];
/** Steps, slopes and values are sought between 10^−DECADES and 10^DECADES. */
const DECADES = 305;
/** A slope is taken over this share of the size: at the edge of a domain it can be infinite. */
const STRETCH = 1 / 16;
/** A move below this share of the size may be rounding. */
const NOISE = 1e-7;

/** How far a proximal step goes from the origin. */
export function proxNormAtZero(h: ConvexFunction, step: number, work: Float64Array): number {
  h.prox(work.fill(0), step, work);
  return norm(work);
}

/** The norms of the prox at step 1, of the origin and of a vector of ordinary size. */
export function sizesAfterUnitStep(h: ConvexFunction, work: Float64Array): number[] {
  const fromOrigin = proxNormAtZero(h, 1, work);
  h.prox(fillRandom(work, 5), 1, work);
  return [fromOrigin, norm(work)];
}

/**
 * The norm of the minimiser of h nearest the origin, or 0. The prox of 0
 * tends to it as the step grows.
 */
export function minimiserSize(h: ConvexFunction, work: Float64Array): number {
  let size = 0;
  for (const step of LONG_STEPS) {
    const next = proxNormAtZero(h, step, work);
    // That norm grows with the step. If it falls, it is rounding.
    if (!(next >= 0.99 * size && next < Infinity)) return 0;
    if (next === 0 && proxNormAtZero(h, 10 ** DECADES, work) === 0) return 0;
    if (next > 0 && next <= 1.01 * size) return size;
    size = next;
  }
  return 0;
}

/** The typical norm of a subgradient of h at points of the given size, or 0 where h is flat. */
export function typicalSlope(h: ConvexFunction, size: number, work: Float64Array): number {
  // The step t, the slope size/t and the value size²/t must all be within range.
  const decade = Math.log10(size);
  const shortest = Math.max(0, decade, 2 * decade) - DECADES;
  const longest = Math.min(0, decade, 2 * decade) + DECADES;
  const base = fillRandom(new Float64Array(work.length), 3);
  setScaled(base, size / norm(base), base);
  // Into the domain, by the shortest step that the prox can take without overflow.
  for (let power = shortest; power < longest; power += 20) {
    h.prox(base, 10 ** power, work);
    if (Number.isFinite(norm(work))) break;
  }
  base.set(work);

  let farthest = 0;
  /** Bisects for the step that moves the base by `target`. The move grows with the step. */
  function slopeOver(target: number): number {
    let [low, high, lowMove, highMove] = [shortest, longest, 0, Infinity];
    while (high - low > 0.25) {
      const middle = (low + high) / 2;
      h.prox(base, 10 ** middle, work);
      const move = distance(work, base);
      if (move < target) {
        [low, lowMove] = [middle, move];
        farthest = Math.max(farthest, move);
      } else {
        [high, highMove] = [middle, move];
      }
    }
    // It grows no faster than the step does: a jump is overflow or underflow inside the prox.
    return highMove <= 2 * lowMove ? highMove / 10 ** high : 0;
  }
  return slopeOver(STRETCH * size) || (farthest > NOISE * size ? slopeOver(farthest / 2) : 0);
}
