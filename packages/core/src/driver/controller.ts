import type { Certificate } from "../certificate/certificate.js";
import type { Incumbent } from "../certificate/incumbent.js";
import { CONVERGED, DATA_ROUNDING } from "../certificate/rounding.js";
import { CONFIRMATION } from "../certificate/thresholds.js";
import type { Proposals } from "../finisher/proposals.js";
import type { Point } from "../problem/point.js";
import { LEAST_WORK, TINY } from "../tuning/schedules.js";
import { ActiveSetSchedule } from "./active-set-schedule.js";
import type { Changeover } from "./changeover.js";
import { Confirmation, isConverged } from "./confirmation.js";
import type { Limits } from "./limits.js";
import type { NewtonSchedule } from "./newton-schedule.js";
import type { Effort } from "./polish-schedule.js";
import type { RayWatch } from "./ray-watch.js";

export interface ControllerSettings {
  readonly method: Changeover;
  readonly incumbent: Incumbent;
  readonly rays: RayWatch | undefined;
  readonly limits: Limits;
  readonly newton: NewtonSchedule | undefined;
  /**
   * The kind of problem, which sets the least budget for confirming a tolerance. Undefined if none
   * is needed, as for a method that is run as printed.
   */
  readonly confirmsAs: keyof typeof LEAST_WORK | undefined;
  readonly polishes: boolean;
  /** Whether to spend up to as much work again on making an accepted answer exact. */
  readonly wantsExactness: boolean;
}

/** After each check: chooses who iterates, tries the exact finish, and confirms a tolerance. */
export class Controller {
  private readonly settings: ControllerSettings;
  private confirmation: Confirmation | undefined;
  private activeSet: ActiveSetSchedule | undefined;
  private isConfirmed = false;
  /** The share of the confirmation's budget that must be spent before the next `escalate`. */
  private nextEscalation = 0;

  constructor(settings: ControllerSettings) {
    this.settings = settings;
  }

  /** Whether the incumbent may be called optimal. */
  get accepts(): boolean {
    const { incumbent, confirmsAs } = this.settings;
    return incumbent.holds && (incumbent.certificate.proves || this.isConfirmed || !confirmsAs);
  }

  /** For a check that has not ended the run. */
  afterCheck(hasRestarted: boolean): void {
    const { method, incumbent, limits, confirmsAs } = this.settings;
    const effort = { work: method.work, iterations: limits.iterations };
    if (incumbent.holds && confirmsAs)
      this.confirmation ??= new Confirmation(effort, LEAST_WORK[confirmsAs], method.plainCost);
    const { confirmation } = this;
    if (confirmation) this.confirm(confirmation, effort);
    if (this.isDecided) return;

    if (confirmation && confirmation.spent(effort) >= this.nextEscalation)
      this.escalate(confirmation);
    else if (method.isFactorising && hasRestarted) this.finishByActiveSet(0);
    if (this.goesOn) this.finishByNewton(effort);
    if (this.goesOn) method.review(this.errorRatio, incumbent.point);
    // A warm start is finished from its earlier pieces, before any iteration.
    const isWarmStart = limits.iterations === 0 && method.factorised?.earlierPieces;
    if (isWarmStart && !this.isDecided) this.finishByActiveSet(0);
  }

  /** Tries the exact finish on an accepted answer: a gap of 1e-6 can leave x with three digits. */
  polishAccepted(): void {
    const { method, incumbent, limits, confirmsAs, polishes, wantsExactness } = this.settings;
    const { kind, error, scale } = incumbent.certificate;
    if (!polishes || limits.iterations === 0 || !(error > CONVERGED * scale)) return;
    const isCheap = confirmsAs !== undefined && kind === "gap" && method.plainCost <= TINY;
    const budget = wantsExactness ? Math.max(LEAST_WORK.program, method.work) : LEAST_WORK.general;
    if ((isCheap || wantsExactness) && method.prepare(budget)) this.finishByActiveSet(budget);
  }

  /** Looks for a proof of a tolerance that has been met, or else for enough evidence of it. */
  private confirm(confirmation: Confirmation, effort: Effort): void {
    const { method, incumbent } = this.settings;
    const { certificate, latest } = incumbent;
    const isOverBudget = confirmation.spent(effort) >= CONFIRMATION.budgets;
    if (!isOverBudget) this.seekGap();
    if (incumbent.holds && certificate.kind === "gap") {
      // A gap at a far-out point is accepted once the budget for finding a nearer point is spent.
      this.isConfirmed ||= isOverBudget;
      return;
    }
    if (effort.iterations === 0 || this.awaitsFinish(confirmation, isOverBudget)) return;
    this.isConfirmed ||= confirmation.isConfirmedBy(latest, effort);
    if (!method.isFactorising) return;
    this.isConfirmed ||=
      confirmation.isUnimproved(certificate, latest, effort) ||
      confirmation.isAtErrorFloor(certificate, latest, effort);
  }

  /** Offers the iterate with its y made feasible, which may give it a finite gap. */
  private seekGap(): void {
    const { method, incumbent } = this.settings;
    const point =
      incumbent.latest.holds && method.isFactorising && method.factorised?.dualFeasiblePoint();
    if (point) incumbent.offer(point, "iteration");
  }

  /**
   * Whether confirming must wait for the exact finish. A tiny problem always waits, since the
   * finish should succeed on it. A program waits for a few budgets.
   */
  private awaitsFinish({ isTiny }: Confirmation, isOverBudget: boolean): boolean {
    const { incumbent, confirmsAs } = this.settings;
    if (!this.hasPieces || incumbent.latest.strictError <= DATA_ROUNDING) return false;
    return isTiny || (confirmsAs === "program" && !isOverBudget);
  }

  /** Whether the active-set finish has been set up, and applies to the problem. */
  private get hasPieces(): boolean {
    return this.activeSet?.isPossible === true;
  }

  private get goesOn(): boolean {
    return !this.isDecided && !this.settings.limits.ending();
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
   * Tries the exact finish on a point that meets the tolerance but has no proof, with more
   * work each time. From the second time on, or on a tiny problem, it also changes over to
   * the factorised iteration.
   */
  private escalate({ budget, isTiny }: Confirmation): void {
    const { method } = this.settings;
    const isFirst = this.nextEscalation === 0;
    const allowed = isFirst ? budget : 2 * this.nextEscalation * budget;
    this.nextEscalation = isFirst ? 1.5 : 4 * this.nextEscalation;
    if (!method.prepare(allowed)) return;
    this.finishByActiveSet(allowed);
    if (!isFirst || isTiny) method.change(this.errorRatio);
  }

  /** Tries Newton's method, if there is no active set to solve on or that has not helped. */
  private finishByNewton(effort: Effort): void {
    const { incumbent, newton, confirmsAs, polishes } = this.settings;
    if (!newton || !polishes || !incumbent.canAccept || !confirmsAs) return;
    const { hasPieces } = this;
    const isNear = incumbent.holds && confirmsAs === "general" && !hasPieces;
    let isMet = false;
    const proposals = this.proposals((latest) => {
      isMet ||= latest.holds && latest.isFeasible;
      return this.accepts;
    });
    const hasConverged = newton.attempt(incumbent.point, isNear, effort, proposals);
    // Ill-conditioning does not slow Newton's method, so where it stops the optimum is near.
    this.isConfirmed ||= hasConverged && isMet && !(hasPieces && this.confirmation?.isTiny);
    this.isConfirmed ||= isConverged(incumbent.certificate, effort, hasPieces);
  }

  /** @param bonus Work that the finisher may do beyond its share of the iteration's. */
  private finishByActiveSet(bonus: number): void {
    const { incumbent, method, polishes } = this.settings;
    if (!method.factorised || !polishes || !incumbent.canAccept) return;
    let isPrecise = false;
    const proposals = this.proposals((latest) => {
      isPrecise ||= latest.holds && !latest.isMissed && latest.error <= CONVERGED;
      return this.accepts && latest.holds;
    });
    this.activeSet ??= new ActiveSetSchedule(method.factorised);
    const hasEnded = this.activeSet.attempt(method.work, bonus, proposals);
    // A tiny problem can afford to wait for a point that meets every row to rounding.
    this.isConfirmed ||= hasEnded && isPrecise && method.plainCost > TINY;
  }

  /**
   * Sends a finisher's points to the incumbent, and its directions to the test of rays.
   *
   * @param endsSearch Called with the certificate of each point.
   */
  private proposals(endsSearch: (latest: Certificate) => boolean): Proposals<Point> {
    const { incumbent, rays, limits } = this.settings;
    return {
      point: (point) => {
        incumbent.offer(point, "polishing");
        return endsSearch(incumbent.latest);
      },
      direction: (direction) => rays?.test(direction, "polishing") ?? false,
      mustStop: () => limits.isOutOfTime,
    };
  }
}
