import { roundingOfSum } from "../domain.js";
import { probe } from "../numerics/probe.js";
import { dot, largest, norm, rescale, smallest } from "../numerics/vectors.js";
import { Band, type Fill } from "./band.js";
import {
  forEachEntry,
  multiply,
  multiplyAdjoint,
  rowSums,
  type SparseRows,
} from "./sparse-rows.js";

/** The positive semidefinite matrix H of a quadratic function. */
export interface Hessian {
  /** out ← Hx. */
  apply(x: Float64Array, out: Float64Array): void;
  /** The multiplications of a product. */
  readonly cost: number;
  /** The size of each diagonal entry, which is positive even where the entry is not. */
  readonly units: Float64Array;
  /** A curvature below this share of its unit is rounding. */
  readonly noise: number;
  /** No eigenvalue is outside these. */
  readonly lowerBound: number;
  readonly upperBound: number;
  /** H itself, where its band is narrow enough to hold. */
  readonly band: Band | undefined;
}

/** Beyond this order, diagonalising takes longer than a solver's whole run. */
const LARGEST_SMALL_ORDER = 200;

/** Whether this many numbers take little memory, in all or beside those of A. */
const isAffordable = (count: number, A: SparseRows): boolean =>
  count <= Math.max(2 ** 20, 4 * A.values.length);

/** Whether A may be written out in full and diagonalised. */
export const isSmall = (A: SparseRows): boolean =>
  Math.min(A.rows, A.columns) <= LARGEST_SMALL_ORDER && isAffordable(A.rows * A.columns, A);

/** H = Q, for a symmetric Q. */
export function hessianOfForm(Q: SparseRows): Hessian {
  const diagonal = new Float64Array(Q.rows);
  let width = 0;
  forEachEntry(Q, (i, j, value) => {
    if (i === j) diagonal[i] = value;
    width = Math.max(width, i - j);
  });
  const fill: Fill = (add) => forEachEntry(Q, (i, j, value) => j <= i && add(i, j, value));
  // The bounds are Gershgorin's.
  const sums = rowSums(Q);
  const upperBound = largest(sums);
  const noise = roundingOfSum(longestRow(Q));
  return {
    apply: (x, out) => multiply(Q, x, out),
    cost: Q.rows + Q.values.length,
    units: diagonal.map((entry) => (entry > 0 ? entry : upperBound || 1)),
    noise,
    lowerBound: Math.max(0, smallest(sums.map((sum, i) => 2 * diagonal[i] - (1 + noise) * sum))),
    upperBound,
    band: isAffordable(Q.rows * width, Q) ? new Band(Q.rows, width, fill) : undefined,
  };
}

/** H = AᵀA. */
export function hessianOfSquares(A: SparseRows): Hessian {
  const { rows, columns, starts, columnIndices, values } = A;
  const diagonal = new Float64Array(columns);
  const sums = new Float64Array(columns);
  const sumsOfRows = rowSums(A);
  const firsts = new Int32Array(rows).fill(columns);
  let width = 0;
  forEachEntry(A, (i, j, value) => {
    diagonal[j] += value * value;
    sums[j] += Math.abs(value) * sumsOfRows[i];
    firsts[i] = Math.min(firsts[i], j);
  });
  forEachEntry(A, (i, j) => {
    width = Math.max(width, j - firsts[i]);
  });
  const fill: Fill = (add) =>
    forEachEntry(A, (i, j, value) => {
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if (columnIndices[k] <= j) add(j, columnIndices[k], value * values[k]);
      }
    });
  const image = new Float64Array(rows);
  const upperBound = largest(sums);
  const noise = roundingOfSum(longestRow(A));
  return {
    apply(x, out): void {
      multiply(A, x, image);
      multiplyAdjoint(A, image, out);
    },
    cost: columns + 2 * values.length,
    units: diagonal.map((entry) => entry || upperBound || 1),
    noise,
    lowerBound: Math.max(0, smallest(sums.map((sum, j) => 2 * diagonal[j] - (1 + noise) * sum))),
    upperBound,
    band: isAffordable(columns * width, A) ? new Band(columns, width, fill) : undefined,
  };
}

function longestRow({ starts }: SparseRows): number {
  return starts.reduce((most, start, i) => Math.max(most, start - (starts[i - 1] ?? 0)), 0);
}

/** Inverse iteration only has to come within a factor of two. */
const INVERSE_ITERATIONS = 8;

/** A γ below the least eigenvalue: half an estimate of it, if H − γI proves to have a factor. */
export function strongConvexityOf(H: Hessian): number {
  const { band, units, noise, lowerBound } = H;
  if (!band?.factor(units.map((unit) => noise * unit))) return lowerBound;
  const [x, image] = [probe(units.length), new Float64Array(units.length)];
  for (let k = 0; k < INVERSE_ITERATIONS; k++) {
    band.solve(x, x);
    rescale(x, 1 / norm(x), x);
  }
  H.apply(x, image);
  const gamma = dot(x, image) / 2;
  const isProven = gamma > lowerBound && band.factor(units.map((unit) => -gamma - noise * unit));
  return isProven ? gamma : lowerBound;
}
