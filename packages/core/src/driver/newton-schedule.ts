import { NewtonFinish } from "../finisher/newton.js";
import type { Proposals } from "../finisher/proposals.js";
import type { Pair, Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { type Effort, PolishSchedule } from "./polish-schedule.js";

/** Newton's method may do this share of the work that the iteration has done, or the least work. */
const BUDGET = { share: 0.5, least: 1e6 };
/** The Hessians that an attempt needs room for: from a point that meets the tolerance, and from any other. */
const LEAST_STEPS = { near: 3, far: 12 };
/** A run that has not ended by the first count is taken to have stalled. Attempts are this factor apart. */
const STALLED = { iterations: 1000, spacing: 1.5 };
/** The most numbers that one set of axes may hold. */
const MAX_ENTRIES = 2 ** 23;

/** When Newton's method is tried, and for how long. */
export class NewtonSchedule {
  private readonly saddle: Saddle;
  private readonly stepCost: number;
  private hasTriedNear = false;
  private readonly schedule = new PolishSchedule({
    share: BUDGET.share,
    first: STALLED.iterations,
    spacing: STALLED.spacing,
  });
  private attempts = 0;

  constructor(saddle: Saddle, iterationCost: number) {
    const { rows, columns } = saddle.K;
    const entries = columns * (rows + columns);
    this.saddle = saddle;
    this.stepCost = entries <= MAX_ENTRIES ? 2 * columns * (iterationCost + entries) : Infinity;
  }

  /**
   * @param isNear Whether the point meets the tolerance, and no other finish will make it exact.
   * @returns Whether Newton's method was tried, and came to rest.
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
    const budget = Math.max(schedule.budget(work), BUDGET.least);
    if (budget < LEAST_STEPS[isFirstNear ? "near" : "far"] * this.stepCost) return false;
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
