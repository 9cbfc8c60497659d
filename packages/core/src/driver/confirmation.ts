import type { Certificate } from "../certificate/certificate.js";
import { CONVERGED, DATA_ROUNDING, ROUNDING } from "../certificate/rounding.js";
import { CONFIRMATION } from "../certificate/thresholds.js";
import { TINY } from "../tuning/schedules.js";
import type { Effort } from "./polish-schedule.js";

/** Whether the error that is left is the data's own rounding, as of decimals that should add up. */
function isPastMending({ error, primalResidual }: Certificate, { iterations }: Effort): boolean {
  return error <= CONVERGED && (primalResidual < ROUNDING || iterations >= CONFIRMATION.patience);
}

/**
 * Whether a point cannot be told from an exact solution.
 *
 * @param wasSearched Whether the active-set finish applies. It would have found a ray if there were
 * one, so a miss that is left comes from the data.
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
 * Residuals can meet the tolerance far from the optimum, and even if there is none. The error then
 * stands still or grows. So a run without a proof goes on for a budget of work, in which it must
 * find a proof or a ray, or else see the error keep falling.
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

  /** Whether the latest point is exact, or the error has kept falling through the budget. */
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
   * On a degenerate problem that is not tiny, errors in the factor can keep the error from falling.
   * A point far within the tolerance is then accepted, once the run has at least doubled its work
   * and found no ray and no other objective.
   */
  isAtErrorFloor(best: Certificate, latest: Certificate, effort: Effort): boolean {
    if (this.isTiny || best.isMissed || this.spent(effort) * CONFIRMATION.share < 1) return false;
    const isLevel =
      Math.abs(best.objective - latest.objective) <= best.threshold * Math.abs(best.objective);
    return isLevel && best.error <= 10 * CONFIRMATION.floor * best.threshold;
  }

  /**
   * Whether the factorised iteration has stayed feasible for two budgets without changing the
   * objective. Ill-conditioning does not slow it, so the optimum is then near.
   */
  isUnimproved(best: Certificate, latest: Certificate, effort: Effort): boolean {
    const isNear = latest.isFeasible && latest.error * CONFIRMATION.floor <= best.threshold;
    const gain = best.objective - latest.objective;
    const isLevel = Math.abs(gain) <= best.threshold * Math.abs(best.objective);
    return best.isFeasible && isNear && isLevel && this.spent(effort) >= 2;
  }
}
