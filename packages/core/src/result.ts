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

/** How a run ended. Every figure comes from fresh products, at the returned point, on the given data. */
export interface Summary {
  readonly status: Status;
  /** g(x) + f(Kx). If Kx is just outside the domain of f, f is taken at a nearby point inside. */
  readonly objective: number;
  readonly certificate: CertificateKind;
  /** The objective is within this of the optimum. Undefined where it is unknown or infinite. */
  readonly gap: number | undefined;
  /** How far Kx is from ∂f*(y), relative to the size of Kx. */
  readonly primalResidual: number;
  /** How far −Kᵀy is from ∂g(x), relative to the size of Kᵀy. */
  readonly dualResidual: number;
  /** The figure that `certificate` names. The status is "optimal" when it is within `threshold`. */
  readonly error: number;
  readonly threshold: number;
  /** The method that ran, which is never "auto". */
  readonly method: MethodName;
  /** Where the products ran. Undefined for an operator that does not say. */
  readonly backend: Backend | undefined;
  readonly iterations: number;
  /** Linesearch trials that were rejected. */
  readonly extraTrials: number;
  readonly restarts: number;
  /** Applications of K and of Kᵀ, set-up and certificates included. */
  readonly products: number;
  readonly seconds: number;
}

export interface Result extends Summary {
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
export function summaryOf(result: Result): Summary {
  const { x: _x, y: _y, dualScale: _dualScale, average: _average, ...summary } = result;
  return summary;
}
