import {
  dotSize,
  norm1,
  norm2,
  type Rows,
  sumOf,
  unitVector,
  type Vector,
} from "../instances/arrays.js";
import { Dyadic } from "./exact/dyadic.js";

/** A bound of this size or more means that there is none. */
export const NO_BOUND = 1e20;
export const isBound = (bound: number): boolean => Math.abs(bound) < NO_BOUND;

export interface Range {
  readonly lower: number;
  readonly upper: number;
}

export interface Variable extends Range {
  readonly cost: number;
  /** Its value at the point around which the problem was built, and what a change of 1 has become. */
  readonly anchor: number;
  readonly unit: number;
}

/** lower ≤ a·x ≤ upper */
export interface Row extends Range {
  readonly a: Vector;
}

/**
 * With r = Ax − b: the costs (weight/2)‖r‖₂², weight·‖r‖₁ and weight·‖r‖₂, and the constraints
 * ‖r‖₂ ≤ weight and ‖(r₂, r₃, …)‖₂ ≤ r₁.
 */
export interface Term {
  readonly kind: "squares" | "l1" | "l2" | "ball" | "cone";
  readonly A: Rows;
  readonly b: Vector;
  readonly weight: number;
}

/** min ½xᵀQx + cost·x + constant + the terms, within the ranges of the variables and the rows. */
export interface Model {
  readonly variables: readonly Variable[];
  readonly rows: readonly Row[];
  readonly terms: readonly Term[];
  readonly Q?: Rows;
  readonly constant: number;
  /** What a change of 1 in the objective has become. */
  readonly unit: number;
  readonly guess?: Vector;
}

export type Truth =
  | { readonly status: "optimal"; readonly objective: number; readonly x: Vector }
  | { readonly status: "infeasible" }
  | { readonly status: "unbounded"; readonly x: Vector };

export const costsOf = (model: Model): number[] => model.variables.map(({ cost }) => cost);
export const anchorOf = (model: Model): number[] => model.variables.map(({ anchor }) => anchor);
export const isConstraint = ({ kind }: Term): boolean => kind === "ball" || kind === "cone";
export const isCurved = (term: Term): boolean => isConstraint(term) || term.kind === "l2";

/** The bounds of the variables, as rows. */
export function boundRows({ variables }: Model): Row[] {
  const n = variables.length;
  return variables.map(({ lower, upper }, j) => ({ a: unitVector(n, j), lower, upper }));
}

/** Ax − b, rounded once. */
export function residuals({ A, b }: Pick<Term, "A" | "b">, x: Vector): number[] {
  return A.map((a, i) => Dyadic.residual(a, x, b[i]).toNumber());
}

/** The objective, with no error from cancellation. */
export function objectiveAt(model: Model, x: Vector): number {
  const quadratic = (model.Q ?? []).reduce(
    (sum, row, i) => sum.plus(Dyadic.residual(row, x).times(Dyadic.of(x[i] / 2))),
    Dyadic.residual(costsOf(model), x, -model.constant),
  );
  return quadratic.toNumber() + sumOf(model.terms, (term) => costOf(term, residuals(term, x)));
}

function costOf({ kind, weight }: Term, r: Vector): number {
  if (kind === "squares") return (weight / 2) * norm2(r) ** 2;
  if (kind === "l1") return weight * norm1(r);
  return kind === "l2" ? weight * norm2(r) : 0;
}

/** How far the objective at x can be off when each of its sums is off by a share of its terms. */
export function objectiveNoise(model: Model, x: Vector, share: number): number {
  const quadratic = sumOf(model.Q ?? [], (row, i) => dotSize(row, x) * Math.abs(x[i]));
  const ofTerms = sumOf(model.terms, (term) => {
    const r = residuals(term, x);
    const noisy = r.map((t, i) => Math.abs(t) + share * dotSize(term.A[i], x));
    return costOf(term, noisy) - costOf(term, r);
  });
  return share * (quadratic + dotSize(costsOf(model), x)) + ofTerms;
}
