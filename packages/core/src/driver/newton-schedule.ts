import { NewtonFinish } from "../finisher/newton.js";
import type { Proposals } from "../finisher/proposals.js";
import type { Pair, Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { LEAST_WORK, NEWTON_SCHEDULE } from "../tuning/schedules.js";
import { type Effort, PolishSchedule } from "./polish-schedule.js";

/** When Newton's method is tried, and for how long. */
export class NewtonSchedule {
  private readonly saddle: Saddle;
  private readonly stepCost: number;
  private hasTriedNear = false;
  private readonly schedule = new PolishSchedule(NEWTON_SCHEDULE);
  private attempts = 0;

  constructor(saddle: Saddle, iterationCost: number) {
    const { rows, columns } = saddle.K;
    const entries = columns * (rows + columns);
    this.saddle = saddle;
    this.stepCost =
      entries <= NEWTON_SCHEDULE.maxEntries ? 2 * columns * (iterationCost + entries) : Infinity;
  }

  /**
   * @param isNear Whether the point meets the tolerance, and no other finish will make it exact.
   * @returns Whether Newton's method was tried, and converged.
   */
  attempt(
    start: Pair,
    isNear: boolean,
    { work, iterations }: Effort,
    proposals: Proposals<Point>,
  ): boolean {
    const isFirstNear = isNear && !this.hasTriedNear;
    const { schedule } = this;
    if (!isFirstNear && !schedule.isDue(iterations)) return false;
    const budget = Math.max(schedule.budget(work), LEAST_WORK.general);
    if (budget < NEWTON_SCHEDULE.leastSteps[isFirstNear ? "near" : "far"] * this.stepCost)
      return false;
    this.hasTriedNear ||= isNear;
    schedule.countAttempt(iterations);
    const limit = schedule.spent + budget;
    return new NewtonFinish(this.saddle, start).search(this.attempts++ % 2 === 1, {
      ...proposals,
      mustStop: () => {
        schedule.spent += this.stepCost;
        return schedule.spent > limit || proposals.mustStop();
      },
    });
  }
}
