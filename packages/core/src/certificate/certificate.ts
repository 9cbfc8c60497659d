import type { Point } from "../problem/point.js";
import type { CertificateKind } from "../result.js";

export interface Tolerances {
  readonly tolerance: number;
  readonly absoluteTolerance: number;
}

/** What is known of a point's quality. The record is reused from check to check. */
export class Certificate {
  kind: CertificateKind = "gap";
  /** Whether every constraint, primal and dual, holds to rounding. A gap implies it. */
  isExact = false;
  objective = Number.NaN;
  /** NaN where unknown. */
  gap = Number.NaN;
  primalResidual = Number.NaN;
  dualResidual = Number.NaN;
  error = Number.NaN;
  /** `error` with each row measured against only its own terms. Infinity if not measured. */
  strictError = Infinity;
  /** Whether Kx is in the domain of f to rounding. False where that was not measured. */
  isFeasible = false;
  /** Whether a constraint is within the tolerance, but missed by more than rounding explains. */
  isMissed = false;
  /**
   * Whether x is so large that its rounding could hide a ray or a better
   * point. It is then no proof.
   */
  isFarOut = false;
  /** Whether f is finite at Kx itself, so that the optimum is at most `objective`. */
  isAttained = false;
  /** What `error` is relative to. */
  scale = 1;
  threshold = 0;
  /** The gap is that of (x, dualScale·y). */
  dualScale = 1;

  get holds(): boolean {
    return this.error <= this.threshold && this.error < Infinity;
  }

  /** Whether it holds with a true bound on the objective, and not only within a tolerance. */
  get proves(): boolean {
    return this.holds && !this.isFarOut && (this.kind === "gap" || this.isExact);
  }

  /**
   * Sets a duality gap. A negative one comes from rounding or a wrong
   * conjugate, so its size counts.
   */
  setGap(objective: number, gap: number, scale: number, tolerances: Tolerances): void {
    this.kind = "gap";
    this.objective = objective;
    this.gap = Math.abs(gap);
    this.error = this.gap;
    this.scale = scale;
    this.threshold = tolerances.absoluteTolerance + tolerances.tolerance * scale;
  }

  clear(): void {
    this.isExact = false;
    this.isFeasible = false;
    this.isMissed = false;
    this.isFarOut = false;
    this.isAttained = false;
    this.strictError = Infinity;
    this.gap = Number.NaN;
    this.primalResidual = Number.NaN;
    this.dualResidual = Number.NaN;
    this.dualScale = 1;
  }

  copy(from: Certificate): void {
    this.kind = from.kind;
    this.isExact = from.isExact;
    this.objective = from.objective;
    this.gap = from.gap;
    this.primalResidual = from.primalResidual;
    this.dualResidual = from.dualResidual;
    this.error = from.error;
    this.strictError = from.strictError;
    this.isFeasible = from.isFeasible;
    this.isMissed = from.isMissed;
    this.isFarOut = from.isFarOut;
    this.isAttained = from.isAttained;
    this.scale = from.scale;
    this.threshold = from.threshold;
    this.dualScale = from.dualScale;
  }

  isBetterThan(other: Certificate): boolean {
    if (Number.isNaN(other.error)) return true;
    if (this.holds !== other.holds) return this.holds;
    if (this.proves !== other.proves) return this.proves;
    if (this.holds && this.isExact !== other.isExact) return this.isExact;
    if (this.holds && this.isFeasible !== other.isFeasible) return this.isFeasible;
    if (this.holds && this.kind === other.kind) return this.error <= other.error;
    if (this.kind === other.kind && this.kind !== "residuals") return this.error <= other.error;
    if (this.isFarAbove(other) || other.isFarAbove(this)) return this.objective < other.objective;
    return this.relativeError <= other.relativeError;
  }

  /**
   * Whether the objective is over twice the other's. Residuals can mislead, on nearly parallel
   * columns or at a huge x, so the objectives then decide.
   */
  private isFarAbove({ isAttained, objective }: Certificate): boolean {
    return isAttained && this.isAttained && objective > 0 && this.objective > 2 * objective;
  }

  /** The figure by which points with different kinds of certificate are ranked. */
  get relativeError(): number {
    if (this.kind !== "residuals") return this.error / this.scale;
    if (Math.abs(this.objective) === Infinity) return Infinity;
    return Math.max(this.primalResidual, this.dualResidual);
  }
}

/** Judges a point from its products. It may leave the residuals NaN if it does not rest on them. */
export type Certifier = (point: Point, tolerances: Tolerances, out: Certificate) => void;
