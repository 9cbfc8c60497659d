import type { Certificate } from "../certificate/certificate.js";

/** The work that confirming may always take: a few milliseconds. */
const LEAST_WORK = 4e6;
/** Or this share of the work before it. */
const SHARE = 0.1;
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
  private readonly began: number;
  /** The least error in the first half of the budget. */
  private reference = Infinity;

  constructor(work: number) {
    this.began = work;
    this.budget = Math.max(LEAST_WORK, SHARE * work);
  }

  isConfirmedBy({ holds, error, strictError, threshold }: Certificate, work: number): boolean {
    if (!holds) return false;
    if (strictError <= CONVERGED) return true;
    const spent = (work - this.began) / this.budget;
    if (spent < 0.5 || this.reference === Infinity) {
      this.reference = Math.min(this.reference, error);
      return false;
    }
    const isFloor = spent >= 10 && error <= 1e-3 * threshold;
    return (spent >= 1 && error <= STILL_FALLING * this.reference) || isFloor;
  }
}
