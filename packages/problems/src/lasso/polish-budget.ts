import type { Design } from "./design.js";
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

  constructor(design: Design, polisher: Polisher) {
    this.polisher = polisher;
    this.spentEarlier = polisher.work;
    // Along a path, what the factorisation has cost so far is a fair price for updating it.
    this.allowance = FREE_PRODUCTS * design.cost() + TRIFLE + this.spentEarlier;
  }

  /** The multiplications that polishing may still do. */
  get credit(): number {
    return this.allowance + this.iterating - (this.polisher.work - this.spentEarlier);
  }

  countIteration(cost: number): void {
    this.iterating += cost;
  }

  /** The next attempt waits until the iterations have done as much again. */
  countAttempt(): void {
    this.nextAttempt = 2 * this.iterating;
  }

  /** Whether an attempt from x could get started, and leave as much again for corrections. */
  allows(x: Float64Array): boolean {
    if (this.iterating < this.nextAttempt) return false;
    let support = 0;
    for (let j = 0; j < x.length; j++) if (x[j] !== 0) support++;
    return 2 * this.polisher.startingCost(support) <= this.credit;
  }
}
