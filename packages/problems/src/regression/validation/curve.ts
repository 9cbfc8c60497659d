import { dot, sum } from "@grpda/linalg/internal";
import { SEARCH } from "../tuning.js";

/** The loss on rows held out, at each λ so far. */
export class ValidationCurve {
  readonly meanLoss: number[] = [];
  readonly standardError: number[] = [];
  /** The place of the least mean. Of equals, the first. */
  best = 0;
  private readonly shares: Float64Array;

  /** @param sizes The weight of the rows that each fold holds out. */
  constructor(sizes: readonly number[]) {
    const rows = Float64Array.from(sizes);
    const total = sum(rows);
    this.shares = rows.map((size) => size / total);
  }

  /** @param losses The mean loss of each fold, at the next λ. */
  add(losses: Float64Array): void {
    const { shares, meanLoss } = this;
    const mean = dot(shares, losses);
    const variance = dot(
      shares,
      losses.map((loss) => (loss - mean) ** 2),
    );
    if (mean < meanLoss[this.best]) this.best = meanLoss.length;
    meanLoss.push(mean);
    this.standardError.push(
      mean < Infinity ? Math.sqrt(variance / (shares.length - 1 || 1)) : mean,
    );
  }

  /** The first place that is within one standard error of the best. */
  get oneStandardError(): number {
    const { ceiling } = this;
    return this.meanLoss.findIndex((mean) => mean <= ceiling);
  }

  /** Whether the last `count` values are all clearly worse than the best, and on their way up. */
  isPastBest(count: number): boolean {
    const { meanLoss } = this;
    const ceiling = Math.max(this.ceiling, (1 + SEARCH.leastRise) * meanLoss[this.best]);
    const recent = meanLoss.slice(Math.max(this.best + 1, meanLoss.length - count));
    const isRising = recent[count - 1] >= recent[0];
    return isRising && recent.every((mean) => mean > ceiling);
  }

  /** Whether the last value is the least, and clearly below the one a few steps back. */
  get isFalling(): boolean {
    const { meanLoss, best } = this;
    const [last, earlier] = [
      meanLoss.length - 1,
      Math.max(meanLoss.length - 1 - SEARCH.fallSteps, 0),
    ];
    // What is left of an exact fit would fall for ever.
    const isLeft = meanLoss[last] > SEARCH.exact * meanLoss[0];
    return (
      meanLoss[last] === meanLoss[best] &&
      isLeft &&
      meanLoss[last] < (1 - SEARCH.leastFall) * meanLoss[earlier]
    );
  }

  private get ceiling(): number {
    return this.meanLoss[this.best] + this.standardError[this.best];
  }
}
