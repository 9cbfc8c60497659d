import { forgivingValue, VANISHING_STEP } from "../calculus/forgiving-value.js";
import { sidesOf } from "../calculus/sides.js";
import type { ConvexFunction, Decomposition, Triplets } from "../convex-function.js";
import { product } from "../matrices/triplets.js";
import { dot, norm, smallest } from "../numerics/vectors.js";
import { beyond, distance, type Law, proxOf } from "./trial.js";

/** The laws that tie the parts and pieces of a function to its value and prox. */
export const DECOMPOSITION_LAWS = {
  decomposition: ({ h, v, other, p, q, step, data, tolerance, slack }) => {
    const parts = h.decompose?.(v.length);
    if (!parts) return undefined;
    const flaw = flawOf(parts, v, other, tolerance);
    if (flaw || !h.value) return flaw;
    const sumAt = (x: Float64Array): Sum => sumOfParts(parts, x, norm(x) + data, tolerance);
    const isFarOutside = distance(v, proxOf(h, v, VANISHING_STEP)) > slack / Math.sqrt(tolerance);
    if (h.value(v) === Infinity && isFarOutside && sumAt(v).total < Infinity) {
      return "the parts are finite outside the domain";
    }
    // The constant is unknown, so compare the rise from p to each other point.
    const base = h.value(p);
    if (!Number.isFinite(base)) return undefined;
    const from = sumAt(p);
    const steepest = (distance(v, p) + distance(other, q)) / step + data;
    for (const u of [q, v]) {
      const value = h.value(u);
      if (!Number.isFinite(value)) continue;
      const to = sumAt(u);
      if (from.total + to.total === Infinity) return "the parts are infinite in the domain";
      const miss = Math.abs(to.total - from.total - (value - base));
      const size = from.size + to.size + Math.abs(value) + Math.abs(base);
      const allowed = tolerance * size + slack * steepest;
      // A part that is known by its prox alone has the value NaN.
      if (miss > allowed) return beyond("the parts miss the value", miss, allowed);
    }
    return undefined;
  },
  "linear pieces": ({ h, v, p, step, slack }) => {
    for (let i = 0; i < v.length; i++) {
      const pieces = h.linearPieces?.(i);
      if (!pieces) continue;
      if (
        pieces.length % 2 === 0 ||
        pieces.some((level, k) => !(k < 2 || level >= pieces[k - 2]))
      ) {
        return "the pieces are not rising slopes with rising kinks between them";
      }
      const miss = Math.abs(proxOfPieces(pieces, v[i], step) - p[i]);
      if (!(miss <= slack)) return beyond("the pieces miss the prox", miss, slack);
    }
    return undefined;
  },
} satisfies Record<string, Law>;

/** v less step times a slope, held between the kinks on either side of that slope. */
function proxOfPieces(pieces: readonly number[], v: number, step: number): number {
  let result = v - step * pieces[0];
  for (let k = 1; k < pieces.length; k += 2) {
    result = Math.max(Math.min(result, pieces[k]), v - step * pieces[k + 1]);
  }
  return result;
}

/** What is wrong with the form of the parts. `u` and `v` test the symmetry of Q. */
function flawOf(
  { rest, curvature, slope, Q, terms = [] }: Decomposition,
  u: Float64Array,
  v: Float64Array,
  tolerance: number,
): string | undefined {
  const n = u.length;
  const lengths = [rest?.size, curvature?.length, slope?.length];
  if (lengths.some((length) => (length ?? n) !== n)) return "a part has the wrong length";
  if (curvature && !(smallest(curvature) >= 0)) return "a curvature is negative";
  for (const { A, f } of terms) {
    if (!hasShape(A, f.size ?? A.rows, n)) return "the matrix of a term has the wrong shape";
  }
  if (!Q) return undefined;
  if (!hasShape(Q, n, n)) return "Q has the wrong shape";
  const skew = Math.abs(dot(u, product(Q, v)) - dot(v, product(Q, u)));
  return beyond("Q is not symmetric", skew, tolerance * sizeOf(Q) * norm(u) * norm(v));
}

function hasShape(A: Triplets, rows: number, columns: number): boolean {
  const isBelow = (indices: ArrayLike<number>, limit: number): boolean =>
    indices.length === A.values.length &&
    Array.from(indices).every((i) => Number.isInteger(i) && i >= 0 && i < limit);
  const isSized = A.rows === rows && A.columns === columns;
  return isSized && isBelow(A.rowIndices, rows) && isBelow(A.columnIndices, columns);
}

const sizeOf = (A: Triplets): number => norm(Float64Array.from(A.values));

/** A sum, and the size of the numbers that went into it. */
interface Sum {
  total: number;
  size: number;
}

/** The sum of the parts at a point x that is known to within tolerance·reach. */
function sumOfParts(parts: Decomposition, x: Float64Array, reach: number, tolerance: number): Sum {
  const { rest, curvature, slope, Q, terms = [] } = parts;
  const sum = { total: 0, size: 0 };
  const add = (value: number, size: number): void => {
    sum.total += value;
    sum.size += Math.abs(value) + size;
  };
  const addFunction = (f: ConvexFunction, u: Float64Array, magnitude: number): void => {
    const value = forgivingValue(sidesOf(f)[0], tolerance);
    add(value?.(u, Float64Array.of(magnitude)) ?? Number.NaN, 0);
  };
  if (rest) addFunction(rest, x, reach);
  if (curvature)
    add(
      dot(
        curvature,
        x.map((entry) => entry * entry),
      ) / 2,
      0,
    );
  if (slope) add(dot(slope, x), norm(slope) * reach);
  if (Q) add(dot(x, product(Q, x)) / 2, sizeOf(Q) * reach * reach);
  for (const { A, f } of terms) addFunction(f, product(A, x), sizeOf(A) * reach);
  return sum;
}
