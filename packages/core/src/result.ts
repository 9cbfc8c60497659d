import type { Backend } from "@grpda/linalg";
import type { MethodName } from "./methods/catalogue.js";

export type Status =
  | "optimal"
  | "infeasible"
  | "unbounded"
  | "iteration-limit"
  | "time-limit"
  | "stopped"
  | "numerical-error";

/** What `error` measures: the duality gap, the largest relative residual, the KKT error, or a ray's violation. */
export type CertificateKind = "gap" | "residuals" | "kkt" | "ray";

/**
 * What produced the answer: the method's iteration, linear algebra on the active set, the
 * reductions before any iteration, or nothing, as the starting point was good enough.
 */
export type SolvedBy = "iteration" | "polishing" | "presolve" | "start";

/** How a run ended. Every figure comes from fresh products, at the returned point, on the given data. */
export interface Summary {
  readonly status: Status;
  /** g(x) + f(Kx). If Kx is just outside the domain of f, f is taken at a nearby point inside. */
  readonly objective: number;
  readonly certificate: CertificateKind;
  /**
   * The objective is within this of the optimum. Undefined where it is unknown or infinite.
   * With the certificate "kkt" it is an estimate, unless the program's result is `exact`.
   */
  readonly gap: number | undefined;
  /** How far Kx is from ∂f*(y), relative to the size of Kx. */
  readonly primalResidual: number;
  /** How far −Kᵀy is from ∂g(x), relative to the size of Kᵀy. */
  readonly dualResidual: number;
  /** The figure that `certificate` names. The status is "optimal" when it is within `threshold`. */
  readonly error: number;
  readonly threshold: number;
  readonly solvedBy?: SolvedBy;
  /** The method that iterated, which is never "auto". In the factorised metric it is "grpda". */
  readonly method: MethodName;
  /** Where the products ran. Undefined for an operator that does not say. */
  readonly backend: Backend | undefined;
  readonly iterations: number;
  /** Linesearch trials that were rejected. */
  readonly extraTrials: number;
  readonly restarts: number;
  /** Applications of K and of Kᵀ, set-up and certificates included. */
  readonly products: number;
  /** Factorisations of the whole problem's matrix. Left out by a solver that never makes one. */
  readonly factorizations?: number;
  readonly seconds: number;
}

/** One term f(Kx) at the returned point. */
export interface TermResult {
  /** f(Kx), taken at the nearest point of the domain if Kx is outside it. */
  readonly value: number;
  /** This term's part of y. */
  readonly dual: Float64Array;
  /** The largest entry of the move that would take Kx into the domain of f. */
  readonly violation: number;
}

export interface Result extends Summary {
  readonly solvedBy: SolvedBy;
  readonly factorizations: number;
  /** The largest miss of any constraint, in the caller's units. */
  readonly violation: number;
  readonly terms: readonly TermResult[];
  /**
   * The proof, with a largest entry of 1. If "unbounded", a direction of x along which the problem
   * stays feasible and the objective falls without end. If "infeasible", a d with an entry for
   * each row, for which ⟨d, Kx⟩ at every x in the domain of g exceeds ⟨d, z⟩ at every z in that of f.
   */
  readonly ray?: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /**
   * The gap is that of (x, dualScale·y). It is 1 up to rounding, except when a named method stops
   * short of "optimal": then y is its last iterate, which may lie outside the dual's domain.
   */
  readonly dualScale: number;
  /** The ergodic average (29), or (40) for AGRPDA-L, if the option `average` asked for it. */
  readonly average?: { readonly x: Float64Array; readonly y: Float64Array };
}

/** The figures of the latest check. */
export interface Progress {
  readonly iteration: number;
  readonly seconds: number;
  readonly objective: number;
  readonly gap: number | undefined;
  /** As in a result. A check that rests on a gap leaves them out, and so does a `State`. */
  readonly primalResidual?: number;
  readonly dualResidual?: number;
  readonly error: number;
  readonly threshold: number;
}

/** A method after an iteration. Whatever runs inside, it is given in the caller's variables. */
export interface State extends Progress {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly Kx: Float64Array;
  readonly KTy: Float64Array;
  /** The primal step. The dual step is beta·tau. */
  readonly tau: number;
  readonly beta: number;
  readonly extraTrials: number;
  readonly products: number;
  readonly average?: Result["average"];
}

/** A result without its vectors, for a caller that returns the answer in its own terms. */
export function summaryOf(result: Result): Summary & Pick<Result, "solvedBy" | "factorizations"> {
  const { x, y, dualScale, average, ray, terms, violation, ...summary } = result;
  return summary;
}
