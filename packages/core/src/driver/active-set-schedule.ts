import { ActiveSet } from "../finisher/active-set.js";
import type { Proposals } from "../finisher/proposals.js";
import { piecesOf, type Staircases } from "../graph/staircases.js";
import type { Factorised } from "../layers/factorised.js";
import type { Point } from "../problem/point.js";
import { ACTIVE_SET_SCHEDULE, LEAST_WORK } from "../tuning/schedules.js";
import { PolishSchedule } from "./polish-schedule.js";

/** When the active-set finish is tried, and for how long. */
export class ActiveSetSchedule {
  private readonly factorised: Factorised;
  private readonly search: ActiveSet | undefined;
  private seen: Int32Array | undefined;
  private readonly schedule = new PolishSchedule(ACTIVE_SET_SCHEDULE);
  private attempts = 0;
  private rounds: number = ACTIVE_SET_SCHEDULE.leastRounds;

  constructor(factorised: Factorised) {
    const { graph, system, stairs } = factorised;
    this.factorised = factorised;
    this.search = stairs && new ActiveSet(graph, system, stairs);
  }

  /** Whether every function is piecewise linear or quadratic. */
  get isPossible(): boolean {
    return this.search !== undefined;
  }

  /**
   * Tries to finish from the factorised iterate, if its share of the work so far pays for that.
   *
   * @param bonus Work that it may do beyond that share. Any bonus forces an attempt.
   * @returns Whether the search ended by itself, and not for lack of budget.
   */
  attempt(work: number, bonus: number, proposals: Proposals<Point>): boolean {
    const { growth, leastRounds, warmRounds } = ACTIVE_SET_SCHEDULE;
    const { factorised, search, schedule, roundCost } = this;
    const { system, metric, path, stairs, earlierPieces } = factorised;
    if (!search || !stairs) return false;
    if (earlierPieces && factorised.iteration === 0 && schedule.spent === 0) {
      search.beginAt(factorised.graphPoint(), earlierPieces, metric.overall);
      const hasEnded = this.run(search, warmRounds * roundCost, proposals);
      // Too many pieces differ from the warm start's, so the central path starts afresh.
      if (!hasEnded) factorised.takePath();
      return hasEnded;
    }
    const budget = Math.max(schedule.budget(work - schedule.spent), 0) + bonus;
    const isOnPath = path !== undefined && bonus === 0;
    const isDue =
      bonus > 0 || (path ? path.isActiveSetKnown && budget > 0 : this.isPromising(stairs, budget));
    if (!isDue) return false;
    const allowed = Math.max(budget, isOnPath ? leastRounds * roundCost : LEAST_WORK.general);
    if (!isOnPath) this.rounds *= growth;
    // The iterate may have diverged to where rounding hides the answer. So on a small problem,
    // every third attempt starts from the origin.
    const isCold = !isOnPath && this.attempts++ % 3 === 2 && system.size * roundCost <= allowed;
    const origin = new Float64Array(isCold ? system.size : 0);
    const start = isCold ? { w: origin, s: origin } : factorised.graphPoint();
    search.beginAt(start, piecesOf(stairs, start, metric.steps), isCold ? 1 : metric.overall);
    return this.run(search, allowed, proposals);
  }

  /**
   * Whether the budget covers the rounds needed, judged by how many pieces changed since last time.
   */
  private isPromising(stairs: Staircases, budget: number): boolean {
    const { factorised, roundCost, seen } = this;
    const pieces = piecesOf(stairs, factorised.graphPoint(), factorised.metric.steps);
    let changes = 0;
    for (let j = 0; j < pieces.length; j++) if (pieces[j] !== seen?.[j]) changes++;
    this.seen = pieces;
    const rounds = budget / roundCost;
    const isSmall = pieces.length * roundCost <= LEAST_WORK.general;
    return rounds >= this.rounds && (changes <= ACTIVE_SET_SCHEDULE.changes * rounds || isSmall);
  }

  private get roundCost(): number {
    return this.factorised.system.factorCost + 4 * this.factorised.system.stepCost;
  }

  private run(search: ActiveSet, allowed: number, proposals: Proposals<Point>): boolean {
    const { system, translation } = this.factorised;
    const began = system.work;
    const canGoOn = search.search({
      point: (point) => {
        this.factorised.finished = point;
        return proposals.point(translation.toPoint(point));
      },
      direction: (direction) => proposals.direction(translation.toDirection(direction)),
      mustStop: () => system.work >= began + allowed || proposals.mustStop(),
    });
    this.factorised.refactor();
    this.schedule.spent += system.work - began;
    return !canGoOn;
  }
}
