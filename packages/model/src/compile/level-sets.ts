import { ROUNDING } from "@grpda/core/internal";
import { distance, norm } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";

// The sets f(z) ≤ r and f(z) ≤ t, for any f. The projection onto either is the prox of f at the
// step λ for which the bound holds with equality, so it takes a search in one number.

/** Steps of a search. They reach across the range of doubles, and down to their precision. */
const MOST_STEPS = 200;
const WIDENING = 16;

/** out ← the prox of v at the λ ≥ 0 where f(out) = bound + slope·λ. Returns λ, or NaN if there is none. */
function projectBelow(
  f: ConvexFunction,
  v: Float64Array,
  bound: number,
  slope: number,
  out: Float64Array,
): number {
  const excess = (step: number): number => {
    f.prox(v, step, out);
    return f.value(out) - bound - slope * step;
  };
  if (f.value(v) <= bound) {
    out.set(v);
    return 0;
  }
  // The excess falls as λ grows. Widen until it changes sign, or stays put to the end of the range.
  let [low, high, atLow] = [1, 1, excess(1)];
  let atHigh = atLow;
  for (let k = 0; k < MOST_STEPS && atHigh > 0; k++)
    [low, atLow, high, atHigh] = [high, atHigh, WIDENING * high, excess(WIDENING * high)];
  for (let k = 0; k < MOST_STEPS && atLow <= 0; k++)
    [high, atHigh, low, atLow] = [low, atLow, low / WIDENING, excess(low / WIDENING)];
  if (!(atHigh <= 0)) {
    out.fill(Number.NaN);
    return Number.NaN;
  }
  // False position, with the Illinois rule: an end that stays put twice has its excess halved.
  for (let k = 0, side = 0; k < MOST_STEPS && atLow > 0 && high - low > ROUNDING * high; k++) {
    const secant = high - (atHigh * (high - low)) / (atHigh - atLow);
    const step = secant > low && secant < high ? secant : (low + high) / 2;
    const found = excess(step);
    if (found > 0) [low, atLow, atHigh, side] = [step, found, side > 0 ? atHigh / 2 : atHigh, 1];
    else [high, atHigh, atLow, side] = [step, found, side < 0 ? atLow / 2 : atLow, -1];
    if (found === 0 && bound + slope * step !== 0) break;
  }
  excess(high);
  return high;
}

/** A set from its projection, which need not allow `out` to be `v`. */
function setOf(
  size: number,
  project: (v: Float64Array, out: Float64Array) => void,
  support?: (y: Float64Array) => number,
): ConvexFunction {
  const nearest = new Float64Array(size);
  return {
    size,
    value(z): number {
      project(z, nearest);
      return distance(z, nearest) <= ROUNDING * norm(z) ? 0 : Infinity;
    },
    prox(v, _step, out): void {
      project(v, nearest);
      out.set(nearest);
    },
    conjugateValue: support,
  };
}

/** λ·f*(y/λ) for λ > 0, if f* is known. */
function perspectiveOf(
  f: ConvexFunction,
  size: number,
): ((y: Float64Array, step: number) => number) | undefined {
  const conjugateValue = f.conjugateValue?.bind(f);
  const point = new Float64Array(size);
  return (
    conjugateValue &&
    ((y, step): number => {
      for (let i = 0; i < size; i++) point[i] = y[i] / step;
      return step * conjugateValue(point);
    })
  );
}

/** The set of (t, z) with f(z) ≤ t, for z of this size. */
export function epigraph(f: ConvexFunction, size: number): ConvexFunction {
  const perspective = perspectiveOf(f, size);
  return setOf(
    size + 1,
    (v, out) => {
      out[0] = v[0] + projectBelow(f, v.subarray(1), v[0], 1, out.subarray(1));
    },
    perspective &&
      ((y): number =>
        y[0] < 0 ? perspective(y.subarray(1), -y[0]) : norm(y) === 0 ? 0 : Infinity),
  );
}

/** The set of z with f(z) ≤ bound. */
export function sublevelSet(f: ConvexFunction, size: number, bound: number): ConvexFunction {
  const perspective = perspectiveOf(f, size);
  return setOf(
    size,
    (v, out) => projectBelow(f, v, bound, 0, out),
    perspective &&
      ((y): number =>
        norm(y) === 0 ? 0 : leastOverSteps((step) => step * bound + perspective(y, step))),
  );
}

/** The λ with y ∈ λ·∂f(z), for a y that is normal at z to the set f ≤ bound. */
export function multiplierOf(
  f: ConvexFunction,
  bound: number,
  z: Float64Array,
  y: Float64Array,
): number {
  if (norm(y) === 0) return 0;
  // Far out along y, the error in z counts for little.
  const reach = (norm(z) || 1) / norm(y);
  const far = z.map((entry, i) => entry + reach * y[i]);
  return projectBelow(f, far, bound, 0, new Float64Array(z.length)) / reach;
}

/** The least value of a convex function of λ > 0, from above, by golden sections of log λ. Infinity means that λ is too small. */
function leastOverSteps(at: (step: number) => number): number {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [low, high] = [-MOST_STEPS, MOST_STEPS];
  let [left, right] = [high - ratio * (high - low), low + ratio * (high - low)];
  let [atLeft, atRight] = [at(Math.exp(left)), at(Math.exp(right))];
  while (high - low > ROUNDING * MOST_STEPS) {
    if (atLeft < atRight) {
      [high, right, atRight] = [right, left, atLeft];
      left = high - ratio * (high - low);
      atLeft = at(Math.exp(left));
    } else {
      [low, left, atLeft] = [left, right, atRight];
      right = low + ratio * (high - low);
      atRight = at(Math.exp(right));
    }
  }
  return Math.min(atLeft, atRight);
}
