import { acceptedRay, CANCELLED, type Point, type Ray, rayNear } from "@grpda/core/internal";
import { dot, maxAbs } from "@grpda/linalg/internal";
import {
  type Box,
  clamp,
  dropWrongSigns,
  type Program,
  pressedBound,
  recessionCone,
} from "./program.js";
import type { Reduction } from "./reduction.js";
import { SizedProduct } from "./sized-product.js";

/** A direction is worth the exact test when its violation is this small beside its length. */
const PROMISING = 1e-7;

/** The ray that presolve suspects, if it is one. */
export function suspectedRay(program: Program, reduction: Reduction): Ray | undefined {
  const { x, y } = reduction.suspects();
  return (y && infeasibilityRay(program, y)) ?? (x && unboundedRay(program, x));
}

/** Screens a direction on the reduced program, and tests it on the original one. */
export function rayAlong(
  program: Program,
  reduction: Reduction,
  direction: Point,
): Ray | undefined {
  const ofRows = (v: Float64Array): Float64Array => new SizedProduct(program.byRows).of(v).sizes;
  const ofColumns = (v: Float64Array): Float64Array =>
    new SizedProduct(program.byColumns).of(v).sizes;
  const dual = isNearDualRay(reduction.reduced, direction)
    ? rayNear(
        direction.y,
        {
          test: (y) => infeasibilityRay(program, y),
          termsOfImage: ofColumns,
          termsOfAdjoint: ofRows,
        },
        (y) => reduction.toDualRay(y),
      )
    : undefined;
  if (dual || !isNearPrimalRay(reduction.reduced, direction)) return dual;
  return rayNear(
    direction.x,
    { test: (d) => unboundedRay(program, d), termsOfImage: ofRows, termsOfAdjoint: ofColumns },
    (x) => reduction.toPrimalRay(x),
  );
}

/**
 * Farkas: if y presses on finite row bounds, z = −Aᵀy on finite column bounds, and the sum of each
 * multiplier times its bound is positive, no x is feasible. Takes over `y`.
 */
function infeasibilityRay(program: Program, y: Float64Array): Ray | undefined {
  dropWrongSigns(y, program.rows);
  const { sums, sizes } = new SizedProduct(program.byColumns).of(normalise(y));
  let [objective, terms, violation] = [0, 0, 0];
  for (let i = 0; i < y.length; i++) {
    const term = y[i] * pressedBound(program.rows, i, y[i]);
    objective += term;
    terms += Math.abs(term);
  }
  for (let j = 0; j < sums.length; j++) {
    const share = Math.abs(sums[j]) / sizes[j] || 0;
    const bound = pressedBound(program.columns, j, -sums[j]);
    if (Number.isFinite(bound) && share > CANCELLED) {
      objective -= sums[j] * bound;
      terms += sizes[j] * Math.abs(bound);
    } else {
      violation = Math.max(violation, share);
      terms += sizes[j] * Math.abs(clamp(0, program.columns.lower[j], program.columns.upper[j]));
    }
  }
  return acceptedRay("infeasible", y, violation, objective / terms);
}

/** A direction d that no bound on x or on Ax ever stops, with Qd = 0 and c·d < 0. Takes over `d`. */
function unboundedRay(program: Program, d: Float64Array): Ray | undefined {
  const [rows, columns] = [recessionCone(program.rows), recessionCone(program.columns)];
  for (let j = 0; j < d.length; j++) d[j] = clamp(d[j], columns.lower[j], columns.upper[j]);
  const { sums, sizes } = new SizedProduct(program.byRows).of(normalise(d));
  const Qd = program.Q && new SizedProduct(program.Q).of(d);
  let [objective, terms, violation] = [0, 0, 0];
  for (let j = 0; j < d.length; j++) {
    objective -= program.c[j] * d[j];
    terms += Math.abs(program.c[j] * d[j]);
    if (Qd) violation = Math.max(violation, Math.abs(Qd.sums[j]) / Qd.sizes[j] || 0);
  }
  for (let i = 0; i < sums.length; i++) {
    const miss = Math.abs(sums[i] - clamp(sums[i], rows.lower[i], rows.upper[i]));
    violation = Math.max(violation, miss / sizes[i] || 0);
  }
  return acceptedRay("unbounded", d, violation, objective / terms);
}

function normalise(v: Float64Array): Float64Array {
  const largest = maxAbs(v) || 1;
  for (let i = 0; i < v.length; i++) v[i] = v[i] / largest + 0;
  return v;
}

function isNearDualRay({ rows, columns }: Program, { y, KTy }: Point): boolean {
  const slack = PROMISING * maxAbs(y);
  return slack > 0 && support(KTy, 1, columns, slack) + support(y, -1, rows, slack) > 0;
}

function isNearPrimalRay({ c, rows, columns }: Program, { x, Kx }: Point): boolean {
  const slack = PROMISING * maxAbs(x);
  return dot(c, x) < 0 && staysWithin(Kx, rows, slack) && staysWithin(x, columns, slack);
}

/** The least of ⟨sign·v, u⟩ over the box, leaving out the entries of v that are within `slack`. */
function support(v: Float64Array, sign: number, box: Box, slack: number): number {
  let total = 0;
  for (let i = 0; i < v.length && total > -Infinity; i++) {
    if (Math.abs(v[i]) > slack) total += sign * v[i] * pressedBound(box, i, sign * v[i]);
  }
  return total;
}

function staysWithin(v: Float64Array, box: Box, slack: number): boolean {
  return v.every(
    (entry, i) => Math.abs(entry) <= slack || !Number.isFinite(pressedBound(box, i, -entry)),
  );
}
