import { mix } from "@grpda/linalg/internal";
import { copyPair, type Pair } from "../problem/point.js";

/** A running weighted mean of iterates, as in (29) and (40). */
export class Average<Mean extends Pair = Pair> {
  readonly mean: Mean;
  private total = 0;

  /** @param mean Where the mean is kept. */
  constructor(mean: Mean) {
    this.mean = mean;
  }

  add(pair: Pair, weight: number): void {
    const isFirst = this.total === 0;
    this.total += weight;
    if (isFirst) {
      copyPair(this.mean, pair);
    } else {
      mix(this.mean.x, pair.x, weight / this.total);
      mix(this.mean.y, pair.y, weight / this.total);
    }
  }

  clear(): void {
    this.total = 0;
  }
}
