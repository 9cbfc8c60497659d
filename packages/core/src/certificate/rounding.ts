import type { LinearOperator } from "@grpda/linalg";
import { countNonzeros, fillRandom, norm } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate } from "@grpda/prox";
import type { DataScale } from "../problem/data-scale.js";
import { projectOntoDomain } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { GAP_ROUNDING, MISSES } from "./thresholds.js";

/** A sum is zero as far as doubles can tell when it is this small beside its terms. */
export const ROUNDING = 64 * Number.EPSILON;
/** An error this small cannot be told from that of an exact solution. */
export const CONVERGED = 1e-13;
/**
 * The largest relative miss of a small row that is put down to the rounding of large neighbours.
 */
export const DATA_ROUNDING = 1e-12;

/** One random sum can cancel by chance; the largest of this many hardly does. */
const PROBES = 3;
/** The entries that a median is taken from. */
const SAMPLE = 64;

/**
 * The size of the terms in each entry of Kx, or of Kᵀy: at most Σⱼ|Kᵢⱼvⱼ|, and seldom far below
 * their root sum of squares. Products with random weights show it, for any operator.
 */
export function termSizes(K: LinearOperator, side: "x" | "y", v: Float64Array): Float64Array {
  const length = side === "x" ? K.rows : K.columns;
  const [sizes, product] = [new Float64Array(length), new Float64Array(length)];
  const weighted = new Float64Array(v.length);
  for (let probe = 0; probe < PROBES; probe++) {
    fillRandom(weighted, 11 + probe);
    for (let j = 0; j < v.length; j++)
      weighted[j] = ((weighted[j] + Math.sign(weighted[j])) / 2) * v[j];
    if (side === "x") K.apply(weighted, product);
    else K.applyAdjoint(weighted, product);
    for (let i = 0; i < length; i++) sizes[i] = Math.max(sizes[i], Math.abs(product[i]));
  }
  return sizes;
}

/**
 * What a row's miss is measured against: its terms, but at most a multiple of its bound. A bound
 * below the rounding of the terms counts as 0, and sets no such limit.
 */
export function rowSize(terms: number, bound: number): number {
  return bound > ROUNDING * terms ? Math.min(terms, MISSES.termsOverBound * bound) : terms;
}

/** The median size of the entries that are not zero, from a sample. A few huge ones leave it alone. */
export function typicalEntry(v: Float64Array): number {
  const stride = Math.ceil(countNonzeros(v) / SAMPLE);
  const sizes: number[] = [];
  for (let i = 0, skip = 0; i < v.length; i++) {
    if (v[i] === 0 || skip-- > 0) continue;
    sizes.push(Math.abs(v[i]));
    skip = stride - 1;
  }
  return Float64Array.from(sizes).sort()[(sizes.length - 1) >> 1] ?? 0;
}

/** What rounding in x does to the objective. */
export interface Noise {
  readonly objective: number;
  /** The slope of f after Kx moves by the whole size of its terms, if f is taken as quadratic. */
  readonly slope: number;
}

/**
 * The noise at a point, if its objective is small enough to be rounding; else undefined. The data's
 * scale is used only for that screening, which spares the products of `noiseOf`.
 */
export function noiseAt(
  saddle: Saddle,
  scale: DataScale,
  point: Point,
  objective: number,
): Noise | undefined {
  const { x, y } = point;
  const most = ROUNDING * scale.gain * Math.max(norm(x), scale.x) * Math.max(norm(y), scale.y);
  if (scale.isExtreme || !(Math.abs(objective) <= most)) return undefined;
  return noiseOf(saddle, point, ROUNDING);
}

/**
 * Perturbs x and Kx, and measures the change of the objective.
 *
 * @param share The error of each sum, relative to its terms.
 */
export function noiseOf({ K, g, fConjugate }: Saddle, { x, Kx }: Point, share: number): Noise {
  if (x.every((entry) => entry === 0)) return { objective: 0, slope: 0 };
  const sizes = x.map(Math.abs);
  const rowSizes = termSizes(K, "x", sizes);
  const ofF = largestChange(conjugate(fConjugate), Kx, rowSizes, share);
  return {
    objective: ofF + largestChange(g, x, sizes, share),
    slope: ofF / (share * share * norm(rowSizes)) || 0,
  };
}

/**
 * The largest finite change of h when each entry of v moves by its rounding, in either direction.
 */
function largestChange(
  h: ConvexFunction,
  v: Float64Array,
  sizes: Float64Array,
  rounding: number,
): number {
  const value = (u: Float64Array): number => {
    const plain = h.value(u);
    return plain === Infinity ? h.value(projectOntoDomain(h, u)) : plain;
  };
  const base = value(v);
  const signs = fillRandom(new Float64Array(v.length), 17);
  const changes = [rounding, -rounding].map((share) =>
    Math.abs(value(v.map((entry, i) => entry + share * Math.sign(signs[i]) * sizes[i])) - base),
  );
  return Math.max(0, ...changes.filter(Number.isFinite));
}

/**
 * How much of a gap may be put down to rounding. A point far out along a flat direction has more
 * rounding than the data force. `isHiding` says that it could hide a gap above the wanted one.
 *
 * @param rowSizes The sizes of the terms of Kx, or a lower estimate.
 */
export function gapRounding(
  saddle: Saddle,
  { x, y, KTy }: Point,
  { objective, wanted }: { objective: number; wanted: number },
  rowSizes: Float64Array,
  noise: number = 0,
): { rounding: number; isHiding: boolean } {
  const rounding = noise + (ROUNDING / 8) * (weightedSum(rowSizes, y) + weightedSum(KTy, x));
  // An objective above the noise must keep its leading digits, however large y is.
  const share =
    Math.abs(objective) > noise ? GAP_ROUNDING.leastAccuracy * Math.abs(objective) : Infinity;
  const most = rounding <= wanted ? wanted : Math.min(forcedRounding(saddle, y), share);
  return {
    rounding: Math.min(rounding, most, Math.max(wanted, GAP_ROUNDING.excused * share)),
    // `rounding` allows eight ulps in every term, but a sum seldom loses even one.
    isHiding: rounding - noise > Math.max(most, 4 * wanted),
  };
}

/**
 * The most rounding that the data force on an objective: a multiple of the rounding at the points
 * of dom g and dom f that are nearest the origin.
 */
export function forcedRounding({ K, g, fConjugate }: Saddle, y: Float64Array): number {
  const f = conjugate(fConjugate);
  const x = projectOntoDomain(g, new Float64Array(K.columns));
  const z = projectOntoDomain(f, new Float64Array(K.rows));
  const values = [g.value(x), f.value(z), fConjugate.value(y), weightedSum(z, y)];
  const size = values.reduce(
    (sum, value) => sum + (Number.isFinite(value) ? Math.abs(value) : 0),
    0,
  );
  return GAP_ROUNDING.mostCancellation * ROUNDING * (size + weightedSum(termSizes(K, "x", x), y));
}

/** The size of the objective at the points of dom g and dom f that are nearest the origin. */
export function objectiveNearOrigin(saddle: Saddle): number {
  return (
    forcedRounding(saddle, new Float64Array(saddle.K.rows)) /
    (GAP_ROUNDING.mostCancellation * ROUNDING)
  );
}

function weightedSum(sizes: Float64Array, weights: Float64Array): number {
  let total = 0;
  for (let i = 0; i < sizes.length; i++) total += Math.abs(sizes[i] * weights[i]);
  return total;
}
