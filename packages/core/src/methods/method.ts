import type { Pair, Point } from "../problem/point.js";

/** A method is its state and one step. Layers wrap a method, and are methods themselves. */
export interface Method {
  /** The primal step. The dual step is beta·tau. */
  readonly tau: number;
  readonly beta: number;
  /** The weight of the latest iterate in the ergodic average. */
  readonly weight: number;
  readonly extraTrials: number;
  /** One iteration. False if it met NaN or Infinity and cannot go on. */
  step(): boolean;
  /** The latest iterate, which is lent until the next call. */
  current(): Point;
}

export interface RestartableMethod extends Method {
  /** The best √β as a multiple of ‖y − y*‖ / ‖x − x*‖. Default 1. */
  readonly betaBias?: number;
  /** The latest x and y. Cheaper than `current`, which may have to compute Kx and Kᵀy. */
  pair(): Pair;
  /** Starts again from a point with a new β, keeping τ√β. */
  restart(from: Point, beta: number): void;
  /** The method's own measure of its distance from a solution. Such a method needs no averaging. */
  fixedPointError?(): number;
}

/** The paper's parameters, with every default filled in but τ₀, which depends on K. */
export interface MethodParameters {
  readonly psi: number;
  readonly tau: number | undefined;
  readonly beta: number;
  readonly shrink: number;
  readonly slack: number;
  readonly gamma: number;
}
