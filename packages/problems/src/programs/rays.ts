import { maxAbs } from "@grpda/linalg/internal";
import { clamp, dropWrongSigns, type Program, pressedBound, recessionCone } from "./program.js";
import { ROUNDING, SizedProduct, type Units } from "./units.js";

/** A ray is accepted when a counterexample would need its terms to cancel to this share. */
export const RAY_TOLERANCE = 1e-8;
/** A ray's objective must be at least this share of its terms, to be clear of rounding. */
const LEAST_MARGIN = 1e-9;

/** A proof that a program is infeasible, or that it is unbounded if it is feasible at all. */
export interface Ray {
  readonly claim: "infeasible" | "unbounded";
  readonly direction: Float64Array;
  readonly error: number;
}

/**
 * Farkas: if y presses on finite row bounds, z = −Aᵀy on finite column bounds, and the sum of each
 * multiplier times its bound is positive, no x is feasible. Takes over `y`.
 */
export function infeasibilityRay(program: Program, units: Units, y: Float64Array): Ray | undefined {
  dropWrongSigns(y, program.rows);
  const { sums, sizes } = new SizedProduct(program.byColumns).of(normalise(y));
  let [objective, terms, violation] = [0, 0, 0];
  for (let i = 0; i < y.length; i++) {
    const term = y[i] * pressedBound(program.rows, i, y[i]);
    objective += term;
    terms += Math.abs(term) + Math.abs(y[i]) * units.rows[i];
  }
  for (let j = 0; j < sums.length; j++) {
    const share = Math.abs(sums[j]) / sizes[j];
    const bound = pressedBound(program.columns, j, -sums[j]);
    if (!(share > ROUNDING)) continue;
    if (Number.isFinite(bound)) {
      objective -= sums[j] * bound;
      terms += Math.abs(sums[j] * bound);
    } else violation = Math.max(violation, share);
  }
  return accepted("infeasible", y, violation, objective / terms);
}

/** A direction d that no bound on x or on Ax ever stops, with c·d < 0. Takes over `d`. */
export function unboundedRay(program: Program, units: Units, d: Float64Array): Ray | undefined {
  const [rows, columns] = [recessionCone(program.rows), recessionCone(program.columns)];
  for (let j = 0; j < d.length; j++) d[j] = clamp(d[j], columns.lower[j], columns.upper[j]);
  const { sums, sizes } = new SizedProduct(program.byRows).of(normalise(d));
  let [objective, terms, violation] = [0, 0, 0];
  for (let j = 0; j < d.length; j++) {
    objective -= program.c[j] * d[j];
    terms += Math.abs(d[j]) * (Math.abs(program.c[j]) + units.columns[j]);
  }
  for (let i = 0; i < sums.length; i++) {
    const share = Math.abs(sums[i] - clamp(sums[i], rows.lower[i], rows.upper[i])) / sizes[i];
    if (share > ROUNDING) violation = Math.max(violation, share);
  }
  return accepted("unbounded", d, violation, objective / terms);
}

function normalise(v: Float64Array): Float64Array {
  const largest = maxAbs(v) || 1;
  for (let i = 0; i < v.length; i++) v[i] = v[i] / largest + 0;
  return v;
}

/**
 * Each violation is relative to its own terms, so the test is the same in any units, and a
 * feasible program whose solutions are merely huge does not pass it.
 */
function accepted(
  claim: Ray["claim"],
  direction: Float64Array,
  violation: number,
  margin: number,
): Ray | undefined {
  const error = violation / margin;
  return margin >= LEAST_MARGIN && error <= RAY_TOLERANCE ? { claim, direction, error } : undefined;
}
