import type { Certificate } from "../certificate/certificate.js";
import { CONVERGED, DATA_ROUNDING, ROUNDING } from "../certificate/rounding.js";
import type { Effort } from "./polish-schedule.js";

/** Confirming may take this share of the work before it, if that is more than its least budget. */
const SHARE = 0.05;
/**
 * Confirming also ends after this many iterations. On a tiny problem the least budget would allow
 * far more.
 */
const ITERATIONS = 400;
/** The most work in an iteration of a tiny problem: some dozens of rows and columns. */
export const TINY = 5000;
/** The error is still falling if the second half of the budget brings it to this share of the first. */
const STILL_FALLING = 0.9;
/**
 * An error below this share of the threshold need not go on falling, as rounding may be what holds
 * it.
 */
const FLOOR = 1e-3;

/** Before this many iterations, a miss of some hundred ulps may yet be mended. */
const PATIENCE = 1000;

/** Whether what a point misses is the rounding of the data, such as of decimals that should add up. */
function isPastMending({ error, primalResidual }: Certificate, { iterations }: Effort): boolean {
  return error <= CONVERGED && (primalResidual < ROUNDING || iterations >= PATIENCE);
}

/**
 * Whether a point cannot be told from an exact solution.
 *
 * @param wasSearched Whether an active set was searched for a ray. What is left is then the data's own.
 */
export function isConverged(
  certificate: Certificate,
  effort: Effort,
  wasSearched: boolean,
): boolean {
  const { holds, isExact, isMissed, strictError } = certificate;
  if (!holds || isMissed) return false;
  if (isExact && effort.iterations >= PATIENCE) return true;
  if (wasSearched && effort.iterations >= PATIENCE) return strictError <= DATA_ROUNDING;
  return strictError <= CONVERGED && isPastMending(certificate, effort);
}

/**
 * A tolerance on residuals can be met far from the optimum, and by a problem that has none. The
 * error then stands still or grows. So a run that has no proof goes on for a while: it may find
 * one, or a ray, and else it must at least see the error go on falling.
 */
export class Confirmation {
  readonly budget: number;
  /** Whether the problem is so small that it is cheap to solve to rounding. */
  readonly isTiny: boolean;
  private readonly began: Effort;
  /** The least error in the first half of the budget. */
  private reference = Infinity;

  constructor(began: Effort, leastBudget: number, iterationCost: number) {
    this.began = began;
    this.budget = Math.max(leastBudget, SHARE * began.work);
    this.isTiny = iterationCost <= TINY;
  }

  /** The share of the budget that has gone. */
  spent({ work }: Effort): number {
    return (work - this.began.work) / this.budget;
  }

  isConfirmedBy(latest: Certificate, effort: Effort): boolean {
    const { holds, error, strictError, isFeasible, threshold } = latest;
    if (!holds || latest.isMissed) return false;
    // If x has a large offset, a violation that is tiny beside the row's terms can be as large as
    // the feasible set. A tiny problem can afford to wait for a feasible point.
    if (this.isTiny && !isFeasible && !isPastMending(latest, effort)) return false;
    if (strictError <= CONVERGED) return true;
    const { iterations } = this.began;
    const byCount = (effort.iterations - iterations) / Math.max(ITERATIONS, SHARE * iterations);
    const spent = Math.max(this.spent(effort), byCount);
    if (spent < 0.5 || this.reference === Infinity) {
      this.reference = Math.min(this.reference, error);
      return false;
    }
    const isAtFloor = (isFeasible && error <= FLOOR * threshold) || error <= CONVERGED;
    return spent >= 1 && (error <= STILL_FALLING * this.reference || isAtFloor);
  }

  /**
   * On a degenerate problem of some size, the factor's own errors can leave a floor under those of
   * the iterate. A point far within the tolerance will do, if as much work again finds no ray and
   * no other objective.
   */
  isAsGoodAsItGets(best: Certificate, latest: Certificate, effort: Effort): boolean {
    if (this.isTiny || best.isMissed || this.spent(effort) * SHARE < 1) return false;
    const isLevel =
      Math.abs(best.objective - latest.objective) <= best.threshold * Math.abs(best.objective);
    return isLevel && best.error <= 10 * FLOOR * best.threshold;
  }

  /**
   * The factorised iteration does not mind ill-conditioning. So if it stays near a feasible point
   * for the whole budget and finds no lower objective, the optimum is not far off.
   */
  isUnimproved(best: Certificate, latest: Certificate, effort: Effort): boolean {
    const isNear = latest.isFeasible && latest.error * FLOOR <= best.threshold;
    const gain = best.objective - latest.objective;
    const isLevel = Math.abs(gain) <= best.threshold * Math.abs(best.objective);
    return best.isFeasible && isNear && isLevel && this.spent(effort) >= 2;
  }
}
