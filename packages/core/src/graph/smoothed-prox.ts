// The prox of a piecewise linear G is a sum of ramps max(t, 0), one for each corner of its staircase.
// G_μ is the function whose prox has (t + √(t² + 4μT))/2 in their place (Chen and Harker, 1993).
// At a lone bound it is the barrier −μ·log(distance), whatever the step T, and G_0 is G.
import { isKink, type Staircases } from "./staircases.js";

/** Avoids 0/0 at a point that lies on a corner. */
const TINIEST = 1e-300;

/** v ← the prox of G_μ at v. */
export function smoothedProx(
  { levels, firsts, lasts }: Staircases,
  mu: number,
  steps: Float64Array,
  v: Float64Array,
): void {
  for (let j = 0; j < v.length; j++) {
    const u = v[j];
    const step = steps[j];
    const width = 4 * mu * step + TINIEST;
    let place = firsts[j];
    let rounding = 0;
    for (let p = place, last = lasts[j]; p < last; p++) {
      const odd = p & 1;
      const t = u - levels[p + odd] - step * levels[p + 1 - odd];
      if (t > 0) place++;
      rounding += ((0.5 - odd) * width) / (Math.sqrt(t * t + width) + Math.abs(t));
    }
    v[j] = (isKink(place) ? levels[place] : u - step * levels[place]) + rounding;
  }
}

/** 1/(T·G_μ″) for coordinate j, at the point to which the prox takes u. */
export function flatness(
  { levels, firsts, lasts }: Staircases,
  j: number,
  mu: number,
  step: number,
  u: number,
): number {
  const width = 4 * mu * step + TINIEST;
  let place = firsts[j];
  let bend = 0;
  for (let p = place, last = lasts[j]; p < last; p++) {
    const odd = p & 1;
    const t = u - levels[p + odd] - step * levels[p + 1 - odd];
    const root = Math.sqrt(t * t + width);
    const size = ((0.5 - odd) * width) / (root * (root + Math.abs(t)));
    if (t > 0) place++;
    bend += t > 0 ? -size : size;
  }
  // The slope of the prox is 1/(1 + T·G_μ″). Without the bends it is 1 on a flat piece and 0 at a kink.
  const slope = place & 1;
  return Math.max(slope + bend, 0) / Math.max(1 - slope - bend, TINIEST);
}
