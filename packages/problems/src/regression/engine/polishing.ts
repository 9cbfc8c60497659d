import { PolishSchedule } from "@grpda/core/internal";
import { countNonzeros } from "@grpda/linalg/internal";
import type { Attempt, Finisher } from "../finishers/finisher.js";
import { SCHEDULE } from "../tuning.js";
import type { Certified } from "./incumbent.js";
import type { Primal } from "./objective.js";

/** The finishers of one solve, in order of preference. Each earns its work from the iteration's. */
export class Polishing {
  /** The support that would crowd the latest working set, and so is still short of its size. */
  crowd = Infinity;
  private readonly terms: Attempt;
  private readonly schedules = new Map<Finisher, PolishSchedule>();
  private work = 0;
  private iterations = 0;
  private hasTried = false;

  constructor(finishers: readonly Finisher[], terms: Attempt) {
    this.terms = terms;
    for (const finisher of finishers.filter((finisher) => finisher.suits(terms.objective))) {
      // Its work counts that of earlier solves too.
      const headStart = finisher.work + finisher.headStart + SCHEDULE.negligibleWork;
      this.schedules.set(finisher, new PolishSchedule({ share: 1, headStart, spacing: 2 }));
    }
  }

  countIteration(cost: number): void {
    this.work += cost;
    this.iterations++;
  }

  /** The finisher to try now on a support of this size, if any. Only a first attempt takes one that is crowded. */
  due(support: number): Finisher | undefined {
    const isDue = [...this.schedules.values()].every((schedule) => schedule.isDue(this.work));
    return isDue && !(this.hasTried && support >= this.crowd)
      ? this.affordable(support)
      : undefined;
  }

  /** The best point of the finishers that are due. One that can do no more hands on to the next. */
  polish(start: Primal): Primal {
    const { terms, schedules } = this;
    const { incumbent, objective, isOver } = terms;
    let [primal, support] = [start, countNonzeros(start.z)];
    let next = this.due(support);
    for (const tried: Finisher[] = []; next && !isOver(); ) {
      const finisher = next;
      // It may overrun by its starting cost, which is better than to lose an attempt that is nearly done.
      const overrun = this.costOf(finisher, support);
      incumbent.source = "polishing";
      const polished = finisher.improve(primal, {
        ...terms,
        isOver: () => this.budget(finisher) < -overrun || isOver(),
      });
      if (incumbent.isSatisfied) return (incumbent.best as Certified).primal;
      if (polished.valueIn(objective) < primal.valueIn(objective)) primal = polished;
      tried.push(finisher);
      // It goes to the end of the order, so that the next attempt is another's if it can be.
      const schedule = schedules.get(finisher) as PolishSchedule;
      schedules.delete(finisher);
      schedules.set(finisher, schedule);
      schedule.countAttempt(this.work);
      this.hasTried = true;
      support = countNonzeros(primal.z);
      next = this.budget(finisher) < 0 ? undefined : this.affordable(support, tried);
    }
    return primal;
  }

  /** The first that could get started, and have as much again left for corrections. */
  private affordable(support: number, tried: readonly Finisher[] = []): Finisher | undefined {
    return [...this.schedules.keys()].find(
      (finisher) =>
        !tried.includes(finisher) && 2 * this.costOf(finisher, support) < this.budget(finisher),
    );
  }

  private costOf(finisher: Finisher, support: number): number {
    return finisher.startingCost?.(this.terms.objective, support, this.iterations) ?? 0;
  }

  private budget(finisher: Finisher): number {
    return (this.schedules.get(finisher) as PolishSchedule).budget(this.work) - finisher.work;
  }
}
