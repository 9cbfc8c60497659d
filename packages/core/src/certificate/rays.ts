import { countNonzeros, dot, maxAbs, setScaled } from "@grpda/linalg/internal";
import { conjugate } from "@grpda/prox";
import { hardPartOf } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import { type Saddle, termsOf } from "../problem/saddle.js";
import { NOISE_LEVELS } from "../tuning/finishers.js";
import { CANCELLED, nearestNormal, Recession } from "./recession.js";
import { ROUNDING, termSizes } from "./rounding.js";
import { RAYS } from "./thresholds.js";

/** The largest `error` of a ray: its violation over its margin, each relative to its own terms. */
export const RAY_TOLERANCE = 1e-8;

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
  const isProof = margin >= RAYS.leastMargin && violation <= CANCELLED && error <= RAY_TOLERANCE;
  return isProof ? { claim, direction, error } : undefined;
}

/** What a direction of one kind, primal or dual, is tested with. */
export interface RayTest {
  test(d: Float64Array): Ray | undefined;
  /** The size of the terms in each entry of its image: Kd if it is primal, Kᵀd if dual. */
  termsOfImage(d: Float64Array): Float64Array;
  /** The same for the product in the other direction. */
  termsOfAdjoint(v: Float64Array): Float64Array;
}

/**
 * Looks for a ray near v. Small entries may be noise, so it sets them to 0, fewer at each try.
 *
 * @param restore Maps a direction to the variables that `rays` tests.
 */
export function rayNear(
  v: Float64Array,
  rays: RayTest,
  restore: (v: Float64Array) => Float64Array = (same) => same,
): Ray | undefined {
  const largest = maxAbs(v);
  let tried = -1;
  for (const level of largest > 0 && largest < Infinity ? NOISE_LEVELS.ray : []) {
    const cleared = v.map((entry) => (Math.abs(entry) > level * largest ? entry / largest : 0));
    const kept = countNonzeros(cleared);
    const found = kept === tried ? undefined : rays.test(restore(cleared));
    const ray = found && withoutLostEntries(found, rays);
    if (ray) return ray;
    tried = kept;
  }
  return undefined;
}

/**
 * Tests the ray again without the entries that are lost in the rounding of every sum they are in.
 * No test sees what those entries violate, yet a bound or a cost on them could be the whole margin.
 */
function withoutLostEntries(ray: Ray, rays: RayTest): Ray | undefined {
  const { direction: d } = ray;
  const weights = rays.termsOfAdjoint(
    rays.termsOfImage(d).map((size) => (size > 0 ? 1 / size : 0)),
  );
  const cleared = d.map((entry, j) =>
    weights[j] > 0 && Math.abs(entry) * weights[j] < 10 * CANCELLED ? 0 : entry,
  );
  return cleared.every((entry, j) => entry === d[j]) ? ray : rays.test(cleared);
}

/**
 * Rays of any problem. With h∞ for the slope of h far out, d proves it unbounded if
 * g∞(d) + f∞(Kd) < 0, and infeasible if the same is true of its dual: f*∞(d) + g*∞(−Kᵀd) < 0.
 *
 * @param best The best x so far. It is read afresh each time.
 */
export function generalRays(saddle: Saddle, best: Float64Array): RayFinder {
  const ofRows = (v: Float64Array): Float64Array => termSizes(saddle.K, "x", v);
  const ofColumns = (v: Float64Array): Float64Array => termSizes(saddle.K, "y", v);
  const dual = (d: Float64Array): Ray | undefined => infeasibilityRay(saddle, d, best);
  const primal = (d: Float64Array): Ray | undefined => unboundedRay(saddle, d);
  return ({ x, y }) =>
    rayNear(y, { test: dual, termsOfImage: ofColumns, termsOfAdjoint: ofRows }) ??
    rayNear(x, { test: primal, termsOfImage: ofRows, termsOfAdjoint: ofColumns });
}

function infeasibilityRay(
  { K, g, fConjugate }: Saddle,
  guess: Float64Array,
  best: Float64Array,
): Ray | undefined {
  const d = nearestNormal(conjugate(fConjugate), guess).normal;
  const largest = maxAbs(d);
  if (!(largest > 1e-8)) return undefined;
  setScaled(d, 1 / largest, d);
  const image = new Float64Array(K.columns);
  K.applyAdjoint(d, image);
  setScaled(image, -1, image);
  const sum = new Recession();
  const sizes = termSizes(K, "y", d);
  sum.addWhole(conjugate(hardPartOf(g, K.columns)), image, sizes);
  if (sum.violation > CANCELLED) return undefined;
  sum.addWhole(fConjugate, d, d.map(Math.abs));
  // The margin must exceed the rounding of ⟨d, Kx⟩ at the best x. `sum.terms` does not cover that,
  // since a row whose bound is 0 adds nothing to it.
  const terms = dot(sizes, best.map(Math.abs));
  const rounding = Math.min((ROUNDING / 4) * terms, RAYS.sureMargin * sum.terms);
  const missed = sum.violation > ROUNDING / 4 ? 4 * sum.violation * terms : 0;
  if (-sum.slope < rounding + missed) return undefined;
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
  // Along the edge of a cone, a violation of ε can produce a slope of √ε.
  if (sum.isCurved && -sum.slope < Math.sqrt(Number.EPSILON) * sum.terms) return undefined;
  return acceptedRay("unbounded", d, sum.violation, -sum.slope / sum.terms);
}
