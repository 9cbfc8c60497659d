import type { Finisher } from "../finishers/finisher.js";
import { SCHEDULE } from "../tuning.js";
import type { Objective } from "./objective.js";

/**
 * Paces the finishers in one solve. Each may do as much work as the iterations have, and its head
 * start more, so that little is wasted whichever would have been faster.
 */
export class Schedule {
  private readonly objective: Objective;
  private readonly finishers: Finisher[];
  /** The work of each, its earlier solves' included, at which it has used up its head start. */
  private readonly ceilings = new Map<Finisher, number>();
  private iterations = 0;
  private iterating = 0;
  private nextAttempt = 0;
  private hasTried = false;

  /** @param finishers In order of preference. */
  constructor(objective: Objective, finishers: readonly Finisher[]) {
    this.objective = objective;
    this.finishers = finishers.filter((finisher) => finisher.suits(objective));
    for (const finisher of this.finishers) {
      this.ceilings.set(finisher, finisher.work + finisher.headStart + SCHEDULE.negligibleWork);
    }
  }

  countIteration(cost: number): void {
    this.iterations++;
    this.iterating += cost;
  }

  /**
   * A finisher that could get started now, and have as much again left for corrections.
   *
   * @param isGrowing Whether the support is still short of its size. Only a first attempt tries then.
   */
  due(support: number, isGrowing: boolean): Finisher | undefined {
    if (this.iterating < this.nextAttempt || (isGrowing && this.hasTried)) return undefined;
    return this.affordable(support, []);
  }

  affordable(support: number, tried: readonly Finisher[]): Finisher | undefined {
    const { objective, iterations } = this;
    return this.finishers
      .filter((finisher) => !tried.includes(finisher))
      .find(
        (finisher) =>
          2 * finisher.startingCost(objective, support, iterations) < this.credit(finisher),
      );
  }

  isSpent(finisher: Finisher): boolean {
    return this.credit(finisher) < 0;
  }

  /** The next attempt waits until the iterations have done as much again, and is another's if it can be. */
  countAttempt(finisher: Finisher): void {
    this.nextAttempt = 2 * this.iterating;
    this.hasTried = true;
    this.finishers.push(...this.finishers.splice(this.finishers.indexOf(finisher), 1));
  }

  private credit(finisher: Finisher): number {
    return (this.ceilings.get(finisher) as number) + this.iterating - finisher.work;
  }
}
