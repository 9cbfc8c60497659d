import type { Certificate } from "../certificate/certificate.js";
import { CONVERGED, DATA_ROUNDING, ROUNDING } from "../certificate/rounding.js";
import { CONFIRMATION } from "../certificate/thresholds.js";
import { TINY } from "../tuning/schedules.js";
import type { Effort } from "./polish-schedule.js";

/** Whether what a point misses is the rounding of the data, such as of decimals that should add up. */
function isPastMending({ error, primalResidual }: Certificate, { iterations }: Effort): boolean {
  return error <= CONVERGED && (primalResidual < ROUNDING || iterations >= CONFIRMATION.patience);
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
  if (isExact && effort.iterations >= CONFIRMATION.patience) return true;
  if (wasSearched && effort.iterations >= CONFIRMATION.patience)
    return strictError <= DATA_ROUNDING;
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
    this.budget = Math.max(leastBudget, CONFIRMATION.share * began.work);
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
    const byCount =
      (effort.iterations - iterations) /
      Math.max(CONFIRMATION.iterations, CONFIRMATION.share * iterations);
    const spent = Math.max(this.spent(effort), byCount);
    if (spent < 0.5 || this.reference === Infinity) {
      this.reference = Math.min(this.reference, error);
      return false;
    }
    const isAtFloor = (isFeasible && error <= CONFIRMATION.floor * threshold) || error <= CONVERGED;
    return spent >= 1 && (error <= CONFIRMATION.stillFalling * this.reference || isAtFloor);
  }

  /**
   * On a degenerate problem of some size, the factor's own errors can leave a floor under those of
   * the iterate. A point far within the tolerance will do, if as much work again finds no ray and
   * no other objective.
   */
  isAsGoodAsItGets(best: Certificate, latest: Certificate, effort: Effort): boolean {
    if (this.isTiny || best.isMissed || this.spent(effort) * CONFIRMATION.share < 1) return false;
    const isLevel =
      Math.abs(best.objective - latest.objective) <= best.threshold * Math.abs(best.objective);
    return isLevel && best.error <= 10 * CONFIRMATION.floor * best.threshold;
  }

  /**
   * The factorised iteration does not mind ill-conditioning. So if it stays near a feasible point
   * for the whole budget and finds no lower objective, the optimum is not far off.
   */
  isUnimproved(best: Certificate, latest: Certificate, effort: Effort): boolean {
    const isNear = latest.isFeasible && latest.error * CONFIRMATION.floor <= best.threshold;
    const gain = best.objective - latest.objective;
    const isLevel = Math.abs(gain) <= best.threshold * Math.abs(best.objective);
    return best.isFeasible && isNear && isLevel && this.spent(effort) >= 2;
  }
}
