import type { Incumbent } from "../certificate/incumbent.js";
import { CONVERGED, DATA_ROUNDING } from "../certificate/rounding.js";
import { CONFIRMATION } from "../certificate/thresholds.js";
import { LEAST_WORK, TINY } from "../tuning/schedules.js";
import type { Changeover } from "./changeover.js";
import { Confirmation, isConverged } from "./confirmation.js";
import { Finishing } from "./finishing.js";
import type { Limits } from "./limits.js";
import type { NewtonSchedule } from "./newton-schedule.js";
import type { Effort } from "./polish-schedule.js";
import type { RayWatch } from "./ray-watch.js";

export interface SteeringSettings {
  readonly method: Changeover;
  readonly incumbent: Incumbent;
  readonly rays: RayWatch | undefined;
  readonly limits: Limits;
  readonly newton: NewtonSchedule | undefined;
  /** Undefined if a tolerance needs no confirming, as for a method that is run as printed. */
  readonly leastBudget: number | undefined;
  readonly polishes: boolean;
  /** Whether to spend up to as much work again on making an accepted answer exact. */
  readonly wantsExactness: boolean;
}

/** After each check: chooses who iterates, tries the exact finish, and confirms a tolerance. */
export class Steering {
  private readonly settings: SteeringSettings;
  private confirmation: Confirmation | undefined;
  private finishing: Finishing | undefined;
  private isConfirmed = false;
  /** The share of the confirmation's budget that must be spent before the next `escalate`. */
  private nextEscalation = 0;

  constructor(settings: SteeringSettings) {
    this.settings = settings;
  }

  /** Whether the incumbent may be called optimal. */
  get accepts(): boolean {
    const { incumbent, leastBudget } = this.settings;
    const isTrusted = incumbent.certificate.proves || this.isConfirmed || leastBudget === undefined;
    return incumbent.holds && isTrusted;
  }

  steer(hasRestarted: boolean): void {
    const { method, incumbent, limits, leastBudget } = this.settings;
    const effort = { work: method.work, iterations: limits.iterations };
    if (incumbent.holds)
      this.confirmation ??= new Confirmation(effort, leastBudget ?? 0, method.plainCost);
    const { confirmation } = this;
    if (confirmation && confirmation.spent(effort) < CONFIRMATION.budgets) this.seekGap();
    // A gap at a far-out point is accepted once the budget for finding a nearer point is spent.
    if (confirmation && incumbent.holds && incumbent.certificate.kind === "gap") {
      this.isConfirmed ||= confirmation.spent(effort) >= CONFIRMATION.budgets;
    } else if (confirmation && limits.iterations > 0 && !this.awaitsFinish(confirmation, effort)) {
      const { certificate, latest } = incumbent;
      this.isConfirmed ||=
        confirmation.isConfirmedBy(latest, effort) ||
        (method.isFactorising &&
          (confirmation.isUnimproved(certificate, latest, effort) ||
            confirmation.isAsGoodAsItGets(certificate, latest, effort)));
    }
    if (this.isDecided) return;
    if (confirmation && confirmation.spent(effort) >= this.nextEscalation)
      this.escalate(confirmation);
    else if (method.isFactorising && hasRestarted) this.finish(0);
    if (!this.isDecided && !limits.ending()) this.finishByNewton(effort);
    if (!this.isDecided && !limits.ending()) method.review(this.errorRatio, incumbent.point);
    if (limits.iterations === 0 && method.factorised?.earlierPieces && !this.isDecided)
      this.finish(0);
  }

  /** Tries the exact finish on an accepted answer: a gap of 1e-6 can leave x with three digits. */
  polishAccepted(): void {
    const { method, incumbent, limits, leastBudget, polishes, wantsExactness } = this.settings;
    const { kind, error, scale } = incumbent.certificate;
    if (!polishes || limits.iterations === 0 || !(error > CONVERGED * scale)) return;
    const isCheap = leastBudget !== undefined && kind === "gap" && method.plainCost <= TINY;
    const budget = wantsExactness ? Math.max(LEAST_WORK.program, method.work) : LEAST_WORK.general;
    if ((isCheap || wantsExactness) && method.prepare(budget)) this.finish(budget);
  }

  /** Offers the iterate with its y made feasible, which may give it a finite gap. */
  private seekGap(): void {
    const { method, incumbent } = this.settings;
    const point =
      incumbent.latest.holds && method.isFactorising && method.factorised?.balancedPoint();
    if (point) incumbent.offer(point, "iteration");
  }

  /**
   * Whether confirming must wait for the exact finish. A tiny problem always waits, since the
   * finish should succeed on it. A program waits for a few budgets.
   */
  private awaitsFinish(confirmation: Confirmation, effort: Effort): boolean {
    const { incumbent, leastBudget } = this.settings;
    if (!this.finishing?.isPossible || incumbent.latest.strictError <= DATA_ROUNDING) return false;
    return (
      confirmation.isTiny ||
      (leastBudget === LEAST_WORK.program && confirmation.spent(effort) < CONFIRMATION.budgets)
    );
  }

  private get isDecided(): boolean {
    return this.accepts || this.settings.rays?.found !== undefined;
  }

  /** The error of the incumbent over its threshold. */
  private get errorRatio(): number {
    const { error, threshold } = this.settings.incumbent.certificate;
    return error / threshold;
  }

  /**
   * Tries the exact finish on a point that meets the tolerance but has no proof, with more work each
   * time. From the second time on, or on a tiny problem, it also changes over to the factorised iteration.
   */
  private escalate({ budget, isTiny }: Confirmation): void {
    const { method } = this.settings;
    const isFirst = this.nextEscalation === 0;
    const allowed = isFirst ? budget : 2 * this.nextEscalation * budget;
    this.nextEscalation = isFirst ? 1.5 : 4 * this.nextEscalation;
    if (!method.prepare(allowed)) return;
    this.finish(allowed);
    if (!isFirst || isTiny) method.change(this.errorRatio);
  }

  /** Tries Newton's method, if there is no active set to solve on or that has not helped. */
  private finishByNewton(effort: Effort): void {
    const { incumbent, newton, rays, limits, leastBudget, polishes } = this.settings;
    if (!newton || !polishes || !incumbent.canAccept || leastBudget === undefined) return;
    const isNear =
      incumbent.holds && leastBudget === LEAST_WORK.general && !this.finishing?.isPossible;
    let isMet = false;
    const isAtRest = newton.attempt(incumbent.point, isNear, effort, {
      point: (point) => {
        incumbent.offer(point, "polishing");
        isMet ||= incumbent.latest.holds && incumbent.latest.isFeasible;
        return this.accepts;
      },
      direction: (direction) => rays?.test(direction, "polishing") ?? false,
      mustStop: () => limits.isOutOfTime,
    });
    // Ill-conditioning does not slow Newton's method, so where it stops the optimum is near.
    const hasPieces = this.finishing?.isPossible === true;
    this.isConfirmed ||= isAtRest && isMet && !(hasPieces && this.confirmation?.isTiny);
    this.isConfirmed ||= isConverged(incumbent.certificate, effort, hasPieces);
  }

  /** @param bonus Work that the finisher may do beyond its share of the iteration's. */
  private finish(bonus: number): void {
    const { incumbent, method, rays, limits, polishes } = this.settings;
    if (!method.factorised || !polishes || !incumbent.canAccept) return;
    let isPrecise = false;
    this.finishing ??= new Finishing(method.factorised);
    const hasEnded = this.finishing.attempt(method.work, bonus, {
      point: (point) => {
        incumbent.offer(point, "polishing");
        isPrecise ||=
          incumbent.latest.holds &&
          !incumbent.latest.isMissed &&
          incumbent.latest.error <= CONVERGED;
        return this.accepts && incumbent.latest.holds;
      },
      direction: (direction) => rays?.test(direction, "polishing") ?? false,
      mustStop: () => limits.isOutOfTime,
    });
    // A tiny problem can afford to wait for a point that meets every row to rounding.
    this.isConfirmed ||= hasEnded && isPrecise && method.plainCost > TINY;
  }
}
