import { throughOrthonormalRows } from "../calculus/orthonormal-rows.js";
import type { ConvexFunction } from "../convex-function.js";
import { roundingOfSum } from "../domain.js";
import { InputError } from "../input-error.js";
import { checkedRows, type MatrixInput, mapOfRows } from "../matrices/matrix-input.js";
import { orthonormalise } from "../matrices/orthogonal-rows.js";
import { reducedSystem } from "../matrices/row-factors.js";
import { tripletsOfRows } from "../matrices/triplets.js";
import { zero } from "../norms/zero.js";
import { dot, norm } from "../numerics/vectors.js";
import { at, checkedVector, checkLength } from "../parameters.js";
import { affineProxes } from "./affine-proxes.js";
import { point } from "./point.js";

/** A solver pays a product with K for each direction of an affine prox, so offer only a few. */
const MAX_DIRECTIONS = 4;

/**
 * The solutions of a linear system. Its rows may depend on each other, but it must have a solution.
 *
 * @formula 0 if Ax = b
 * @conjugate ⟨b, z⟩ if y = Aᵀz
 */
export function affineSet(A: MatrixInput, b: ArrayLike<number>): ConvexFunction {
  const rows = checkedRows("A", A);
  const rightSide = checkedVector("b", b);
  checkLength("b", rightSide.length, rows.length);
  const { directions, targets, isConsistent } = independentEquations(rows, rightSide);
  if (!isConsistent) {
    throw new InputError("b", "b must be in the range of A: the equations contradict each other.");
  }
  if (directions.length === 0) return { ...zero(), size: rows[0].length };
  const set: ConvexFunction = {
    ...throughOrthonormalRows(point(targets), mapOfRows(directions)),
    decompose: () => ({ terms: [{ A: tripletsOfRows(rows), f: point(rightSide) }] }),
  };
  if (set.affineProx || directions.length > MAX_DIRECTIONS) return set;
  return { ...set, ...affineProxes(directions, targets) };
}

/** ⟨directionₖ, x⟩ = targetₖ, with orthonormal directions. */
interface Equations {
  readonly directions: readonly Float64Array[];
  readonly targets: Float64Array;
  /** Whether the equations that were left out follow from these. */
  readonly isConsistent: boolean;
}

/**
 * A large row can hide the others, and so can a large column. So if any equation seems to follow
 * from the rest, the rows are measured again with each column in its own units.
 */
function independentEquations(rows: readonly Float64Array[], b: Float64Array): Equations {
  const first = reduced(rows, b, Float64Array.of(1));
  if (first.directions.length === rows.length) return first;
  const second = reduced(rows, b, lengthsOf(columnsOf(rows)));
  return second.directions.length > first.directions.length ? second : first;
}

/** Reduces the system after bringing its rows to one length, measured in these units. */
function reduced(rows: readonly Float64Array[], b: Float64Array, units: Float64Array): Equations {
  const lengths = lengthsOf(rows.map((row) => row.map((entry, j) => entry / (at(units, j) || 1))));
  const evened = (v: Float64Array): Float64Array => v.map((entry, i) => entry / (lengths[i] || 1));
  const columns = columnsOf(rows).map(evened);
  const sizes = lengthsOf(columns);
  const { R, c, miss } = reducedSystem(columns, evened(b));
  orthonormalise(R, c);
  const x = new Float64Array(columns.length);
  if (R.length > 0) mapOfRows(R).applyAdjoint(c, x);
  const rounding = roundingOfSum(x.length + b.length) * dot(sizes, x.map(Math.abs));
  return { directions: R, targets: c, isConsistent: miss <= rounding };
}

const lengthsOf = (vectors: readonly Float64Array[]): Float64Array =>
  Float64Array.from(vectors, (v) => norm(v));

const columnsOf = (rows: readonly Float64Array[]): Float64Array[] =>
  Array.from(rows[0], (_, j) => Float64Array.from(rows, (row) => row[j]));
