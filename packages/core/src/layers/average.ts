import { mix } from "@grpda/linalg/internal";
import type { Pair } from "../saddle.js";

/** A running weighted mean of iterates, as in (29) and (40). */
export class Average<Mean extends Pair = Pair> {
  readonly mean: Mean;
  private total = 0;

  /** @param mean Where the mean is kept. */
  constructor(mean: Mean) {
    this.mean = mean;
  }

  add({ x, y }: Pair, weight: number): void {
    const isFirst = this.total === 0;
    this.total += weight;
    if (isFirst) {
      this.mean.x.set(x);
      this.mean.y.set(y);
    } else {
      mix(this.mean.x, x, weight / this.total);
      mix(this.mean.y, y, weight / this.total);
    }
  }

  clear(): void {
    this.total = 0;
  }
}
