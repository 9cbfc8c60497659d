import type { Design } from "../../design/design.js";
import type { Polisher } from "./polisher.js";

/** Polishing may do as much work as the iterations have, and this many products' worth more. */
const FREE_PRODUCTS = 30;
/** Work that is over in well under a millisecond. */
const TRIFLE = 1e6;

/** Paces polishing by counts of multiplications, so that it wastes little and results repeat. */
export class PolishBudget {
  private readonly polisher: Polisher;
  private readonly allowance: number;
  private readonly spentEarlier: number;
  private iterating = 0;
  private nextAttempt = 0;
  private hasTried = false;
  private roundStart: number | undefined;
  private lastRound = 0;

  constructor(design: Design, polisher: Polisher) {
    this.polisher = polisher;
    this.spentEarlier = polisher.work;
    // Along a path, what the factorisation has cost so far is a fair price for updating it.
    this.allowance = FREE_PRODUCTS * design.cost() + TRIFLE + this.spentEarlier;
  }

  /** The multiplications that polishing may still do. */
  private get credit(): number {
    return this.allowance + this.iterating - (this.polisher.work - this.spentEarlier);
  }

  countIteration(cost: number): void {
    this.iterating += cost;
  }

  beginRound(): void {
    const { work } = this.polisher;
    this.lastRound = work - (this.roundStart ?? work);
    this.roundStart = work;
  }

  /** Rounds that keep halving are about to end, and cost no more in all than the last one did. */
  get isSpent(): boolean {
    return this.credit < 0 && 2 * (this.polisher.work - (this.roundStart ?? 0)) > this.lastRound;
  }

  /** The next attempt waits until the iterations have done as much again. */
  countAttempt(): void {
    this.nextAttempt = 2 * this.iterating;
    this.roundStart = undefined;
    this.hasTried = true;
  }

  /**
   * Whether an attempt could get started, and leave as much again for corrections.
   *
   * @param isGrowing Whether the support is still short of its size. Only a first attempt tries then.
   */
  allows(support: number, isGrowing: boolean): boolean {
    if (this.iterating < this.nextAttempt || (isGrowing && this.hasTried)) return false;
    return 2 * this.polisher.startingCost(support) <= this.credit;
  }
}
