import { ActiveSet } from "../finisher/active-set.js";
import type { Factorised } from "../layers/factorised.js";
import type { Point } from "../problem/point.js";

/** The finisher may do this share of the work that the iteration has done. */
const SHARE = 0.35;
/** An attempt needs room for this many factorisations, and each waits for more than the last. */
const LEAST_ROUNDS = 4;
const GROWTH = 1.3;
/** It also waits until an epoch moves fewer coordinates to other pieces than this share of its rounds. */
const CHANGES = 0.5;
/** The work that an attempt may always take. It lets a small problem pivot to the end. */
const LEAST_WORK = 1e6;

/** What the driver does with the finisher's findings. Each returns whether the run is decided. */
export interface Verdicts {
  /** @param isSolution Whether the point solves the linear system of its active set. */
  point(point: Point): boolean;
  direction(direction: Point): boolean;
  isOutOfTime(): boolean;
}

/** When the exact finish is tried, and for how long. */
export class Finishing {
  private readonly factorised: Factorised;
  private readonly search: ActiveSet | undefined;
  private spent = 0;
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
  attempt(work: number, bonus: number, verdicts: Verdicts): boolean {
    const { factorised, search } = this;
    const { system, translation, metric, path } = factorised;
    const roundCost = system.factorCost + 4 * system.stepCost;
    const budget = Math.max(SHARE * (work - this.spent) - this.spent, 0) + bonus;
    if (!search) return false;
    const isOnPath = path !== undefined && bonus === 0;
    if (isOnPath && !(path.isSettled && budget > 0)) return false;
    if (!path && bonus === 0) {
      const rounds = budget / roundCost;
      const changes = search.countChanges(factorised.graphPoint(), metric.steps);
      const isSmall = system.size * roundCost <= LEAST_WORK;
      if (rounds < this.rounds || (changes > CHANGES * rounds && !isSmall)) return false;
    }
    const began = system.work;
    const limit = began + Math.max(budget, isOnPath ? LEAST_ROUNDS * roundCost : LEAST_WORK);
    // The iterate may have run off to where rounding hides the answer. A small problem can do without it.
    const isCold =
      !isOnPath && this.attempts++ % 3 === 2 && system.size * roundCost <= limit - began;
    const origin = new Float64Array(isCold ? system.size : 0);
    const start = isCold ? { w: origin, s: origin } : factorised.graphPoint();
    search.beginAt(start, metric.steps, isCold ? 1 : metric.overall);
    const canGoOn = search.search({
      point: (point) => verdicts.point(translation.toPoint(point)),
      direction: (direction) => verdicts.direction(translation.toDirection(direction)),
      mustStop: () => system.work >= limit || verdicts.isOutOfTime(),
    });
    factorised.refactor();
    this.spent += system.work - began;
    if (!isOnPath) this.rounds *= GROWTH;
    return !canGoOn;
  }
}
