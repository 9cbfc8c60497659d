import { maxAbs, setScaled } from "@grpda/linalg/internal";
import { conjugate } from "@grpda/prox";
import { hardPartOf } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import { type Saddle, termsOf } from "../problem/saddle.js";
import { CANCELLED, nearestNormal, Recession } from "./recession.js";
import { termSizes } from "./rounding.js";

/** A ray's `error` must be within this: its violation, over its margin, each against its own terms. */
export const RAY_TOLERANCE = 1e-8;
/** Its margin must be clear of the rounding of the data. */
const LEAST_MARGIN = 1e-13;
/** Entries below such a share of the largest may be what is left of the iterates' wandering. */
const NOISE_LEVELS = [1e-4, 1e-7, 1e-10, 1e-13, 1e-22, 0];

/** A proof that a problem is infeasible, or that it is unbounded if it is feasible at all. */
export interface Ray {
  readonly claim: "infeasible" | "unbounded";
  readonly direction: Float64Array;
  readonly error: number;
}

/** Turns a direction in which the iterates move into a ray, if it is one. */
export type RayFinder = (direction: Point) => Ray | undefined;

/**
 * The ray, if it proves its claim. Both figures are relative to their own terms, so the test is
 * the same in any units, and a problem whose solutions are merely huge does not pass it.
 */
export function acceptedRay(
  claim: Ray["claim"],
  direction: Float64Array,
  violation: number,
  margin: number,
): Ray | undefined {
  const error = violation > 8 * Number.EPSILON ? violation / margin : 0;
  // The violation must be rounding, or nearly parallel rows would pass for a contradiction.
  const isProof = margin >= LEAST_MARGIN && violation <= CANCELLED && error <= RAY_TOLERANCE;
  return isProof ? { claim, direction, error } : undefined;
}

/** Tries a direction with fewer and fewer of its smallest entries cleared. */
export function withoutNoise(
  v: Float64Array,
  test: (v: Float64Array) => Ray | undefined,
): Ray | undefined {
  const largest = maxAbs(v);
  let tried = -1;
  for (const level of largest > 0 && largest < Infinity ? NOISE_LEVELS : []) {
    const cleared = v.map((entry) => (Math.abs(entry) > level * largest ? entry / largest : 0));
    const kept = cleared.reduce((count, entry) => count + +(entry !== 0), 0);
    const ray = kept === tried ? undefined : test(cleared);
    if (ray) return ray;
    tried = kept;
  }
  return undefined;
}

/**
 * Rays of any problem. With h∞ for the slope of h far out, d proves it unbounded if
 * g∞(d) + f∞(Kd) < 0, and infeasible if the same is true of its dual: f*∞(d) + g*∞(−Kᵀd) < 0.
 */
export function generalRays(saddle: Saddle): RayFinder {
  return ({ x, y }) =>
    withoutNoise(y, (d) => infeasibilityRay(saddle, d)) ??
    withoutNoise(x, (d) => unboundedRay(saddle, d));
}

function infeasibilityRay({ K, g, fConjugate }: Saddle, guess: Float64Array): Ray | undefined {
  const d = nearestNormal(conjugate(fConjugate), guess).normal;
  const largest = maxAbs(d);
  if (!(largest > 1e-8)) return undefined;
  setScaled(d, 1 / largest, d);
  const image = new Float64Array(K.columns);
  K.applyAdjoint(d, image);
  setScaled(image, -1, image);
  const sum = new Recession();
  sum.addWhole(conjugate(hardPartOf(g, K.columns)), image, termSizes(K, "y", d));
  if (sum.violation > CANCELLED) return undefined;
  sum.addWhole(fConjugate, d, d.map(Math.abs));
  return acceptedRay("infeasible", d, sum.violation, -sum.slope / sum.terms);
}

function unboundedRay(saddle: Saddle, d: Float64Array): Ray | undefined {
  const { K, g } = saddle;
  const sum = new Recession();
  sum.add(g, d, d.map(Math.abs));
  if (sum.violation > CANCELLED) return undefined;
  const image = new Float64Array(K.rows);
  K.apply(d, image);
  const sizes = termSizes(K, "x", d);
  for (const { start, rows, fConjugate } of termsOf(saddle)) {
    const end = start + rows;
    sum.add(conjugate(fConjugate), image.subarray(start, end), sizes.subarray(start, end));
  }
  // Along the edge of a cone, a miss that is rounding can buy a slope of its square root.
  if (sum.isCurved && -sum.slope < Math.sqrt(Number.EPSILON) * sum.terms) return undefined;
  return acceptedRay("unbounded", d, sum.violation, -sum.slope / sum.terms);
}
