import { dot, norm, sum } from "@grpda/linalg/internal";
import { isInRange, outOfRange } from "./range.js";

/** The vector b of a regression, centred if it has an intercept. */
export class Target {
  readonly values: Float64Array;
  readonly mean: number;
  readonly size: number;
  readonly rawSize: number;

  constructor(b: Float64Array, centres: boolean) {
    this.values = b.slice();
    // The second pass removes the rounding of the first.
    this.mean = centres ? center(this.values) + center(this.values) : 0;
    this.size = norm(this.values);
    this.rawSize = norm(b);
    if (this.size !== 0 && !isInRange(this.size)) throw outOfRange("b", "The target");
  }

  /** The intercept that goes with coefficients x on columns of the given means. All are 0 without one. */
  interceptAt(x: Float64Array, means: Float64Array): number {
    return this.mean - dot(means, x);
  }
}

/** Subtracts the mean, and returns it. */
export function center(v: Float64Array): number {
  const mean = sum(v) / v.length;
  for (let i = 0; i < v.length; i++) v[i] -= mean;
  return mean;
}
