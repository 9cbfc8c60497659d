import { ActiveSet } from "../finisher/active-set.js";
import type { Proposals } from "../finisher/proposals.js";
import { piecesOf, type Staircases } from "../graph/staircases.js";
import type { Factorised } from "../layers/factorised.js";
import type { Point } from "../problem/point.js";
import { PolishSchedule } from "./polish-schedule.js";

/** The finisher may do this share of the work that the iteration has done. */
const SHARE = 0.35;
/**
 * An attempt waits until its budget covers this many factorisations, and each later one GROWTH
 * times as many.
 */
const LEAST_ROUNDS = 4;
const GROWTH = 1.3;
/** From a warm start it gets about half the factorisations of a solve from nothing. */
const WARM_ROUNDS = 6;
/**
 * It also waits until the coordinates that changed pieces in the last epoch are at most this share
 * of the factorisations that it can afford.
 */
const CHANGES = 0.5;
/** The work that an attempt may always take. It lets a small problem pivot to the end. */
const LEAST_WORK = 1e6;

/** When the exact finish is tried, and for how long. */
export class Finishing {
  private readonly factorised: Factorised;
  private readonly search: ActiveSet | undefined;
  private seen: Int32Array | undefined;
  private readonly schedule = new PolishSchedule({ share: SHARE });
  private attempts = 0;
  private rounds = LEAST_ROUNDS;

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
   * Tries to finish from the factorised iterate, if the work so far has earned that.
   *
   * @param bonus Work that it may do besides.
   * @returns Whether it got as far as it can, rather than to the end of its budget.
   */
  attempt(work: number, bonus: number, proposals: Proposals<Point>): boolean {
    const { factorised, search, schedule, roundCost } = this;
    const { system, metric, path, stairs, earlierPieces } = factorised;
    if (!search || !stairs) return false;
    if (earlierPieces && factorised.iteration === 0 && schedule.spent === 0) {
      search.beginAt(factorised.graphPoint(), earlierPieces, metric.overall);
      const hasEnded = this.run(search, WARM_ROUNDS * roundCost, proposals);
      // So many pieces have changed that the start is of no use.
      if (!hasEnded) factorised.takePath();
      return hasEnded;
    }
    const budget = Math.max(schedule.budget(work - schedule.spent), 0) + bonus;
    const isOnPath = path !== undefined && bonus === 0;
    const isDue =
      bonus > 0 || (path ? path.isSettled && budget > 0 : this.isPromising(stairs, budget));
    if (!isDue) return false;
    const allowed = Math.max(budget, isOnPath ? LEAST_ROUNDS * roundCost : LEAST_WORK);
    if (!isOnPath) this.rounds *= GROWTH;
    // The iterate may have diverged to where rounding hides the answer. So on a small problem,
    // every third attempt starts from the origin.
    const isCold = !isOnPath && this.attempts++ % 3 === 2 && system.size * roundCost <= allowed;
    const origin = new Float64Array(isCold ? system.size : 0);
    const start = isCold ? { w: origin, s: origin } : factorised.graphPoint();
    search.beginAt(start, piecesOf(stairs, start, metric.steps), isCold ? 1 : metric.overall);
    return this.run(search, allowed, proposals);
  }

  /** Whether the budget has room for the rounds that the last epoch's changes of pieces foretell. */
  private isPromising(stairs: Staircases, budget: number): boolean {
    const { factorised, roundCost, seen } = this;
    const pieces = piecesOf(stairs, factorised.graphPoint(), factorised.metric.steps);
    let changes = 0;
    for (let j = 0; j < pieces.length; j++) if (pieces[j] !== seen?.[j]) changes++;
    this.seen = pieces;
    const rounds = budget / roundCost;
    const isSmall = pieces.length * roundCost <= LEAST_WORK;
    return rounds >= this.rounds && (changes <= CHANGES * rounds || isSmall);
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
