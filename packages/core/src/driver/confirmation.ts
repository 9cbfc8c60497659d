import type { Certificate } from "../certificate/certificate.js";

/** Confirming may take a few milliseconds or this share of the work before it, whichever is more. */
const BUDGET = { least: 4e6, share: 0.1 };
/** On a tiny problem, that would be more iterations than it needs. */
const ITERATIONS = 400;
/** An error this small cannot be told from that of an exact solution. */
export const CONVERGED = 1e-13;
const STILL_FALLING = 0.9;

/**
 * A tolerance on residuals can be met far from the optimum, and by a problem that has none. The
 * error then stands still or grows. So a run that has no proof goes on for a while: it may find
 * one, or a ray, and else it must at least see the error go on falling.
 */
export class Confirmation {
  readonly budget: number;
  private readonly began: Effort;
  /** The least error in the first half of the budget. */
  private reference = Infinity;

  constructor(began: Effort) {
    this.began = began;
    this.budget = Math.max(BUDGET.least, BUDGET.share * began.work);
  }

  isConfirmedBy(certificate: Certificate, { work, iterations }: Effort): boolean {
    const { holds, error, strictError, isFeasible, threshold } = certificate;
    if (!holds) return false;
    if (strictError <= CONVERGED) return true;
    const { began } = this;
    const byWork = (work - began.work) / this.budget;
    const byCount =
      (iterations - began.iterations) / Math.max(ITERATIONS, BUDGET.share * began.iterations);
    // With an offset in x, a violation far below the tolerance can still be all of a constraint's own size.
    const spent = isFeasible ? Math.max(byWork, byCount) : byWork;
    if (spent < 0.5 || this.reference === Infinity) {
      this.reference = Math.min(this.reference, error);
      return false;
    }
    const isAtFloor = spent >= 1 && isFeasible && error <= 1e-3 * threshold;
    return (spent >= 1 && error <= STILL_FALLING * this.reference) || isAtFloor;
  }
}

export interface Effort {
  readonly work: number;
  readonly iterations: number;
}
