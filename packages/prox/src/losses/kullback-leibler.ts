import type { ConvexFunction } from "../convex-function.js";
import { ROUNDING, scaleIntoCone, scaleToFit } from "../domain.js";
import { discriminantRoot, positiveRoot } from "../numerics/roots.js";
import { largest } from "../numerics/vectors.js";
import { at, commonSize, NONNEGATIVE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { separable } from "../separable.js";

/**
 * The Kullback-Leibler divergence from counts to means x: the Poisson loss, shifted to be zero
 * where they are equal. Counts may be zero.
 *
 * @formula Σ xᵢ − countsᵢ + countsᵢ·log(countsᵢ / xᵢ) if x ≥ 0
 * @conjugate −Σ countsᵢ·log(1 − yᵢ) if y ≤ 1
 */
export function kullbackLeibler(counts: PerCoordinate): ConvexFunction {
  const b = perCoordinate("counts", counts, NONNEGATIVE);
  // Under a positive count the conjugate is infinite at 1, so stay clear of it by some roundings.
  const ceiling = b.map((count) => (count > 0 ? 1 - ROUNDING : 1));
  const value = (x: Float64Array): number => {
    let total = 0;
    for (let i = 0; i < x.length; i++) total += divergence(at(b, i), x[i]);
    return total;
  };
  return {
    size: commonSize({ counts }),
    value,
    conjugateValue(y): number {
      let total = 0;
      for (let i = 0; i < y.length; i++) {
        if (y[i] > 1 + ROUNDING) total += Infinity;
        else total -= at(b, i) * (at(b, i) > 0 ? Math.log1p(-Math.min(y[i], 1)) : y[i]);
      }
      return total;
    },
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const step = at(steps, i);
          const count = at(b, i);
          // Where the product overflows, solve for the root in units of the step.
          if (step * count < Infinity) out[i] = positiveRoot(v[i] - step, step * count);
          else out[i] = step * positiveRoot(v[i] / step - 1, count / step);
        }
      },
      // The smaller root of y² − (1 + v)·y + v − step·b.
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const pull = at(steps, i) * at(b, i);
          const sum = 1 + v[i];
          const root = discriminantRoot(1 - v[i], pull);
          const y = sum > 0 ? (2 * (v[i] - pull)) / (sum + root) : (sum - root) / 2;
          out[i] = Math.min(y, at(ceiling, i));
        }
      },
    }),
    domainScale: largest(b) === 0 ? (x) => scaleIntoCone(value(x)) : undefined,
    conjugateDomainScale(y): number {
      let t = 1;
      for (let i = 0; i < y.length; i++) t = Math.min(t, scaleToFit(y[i], at(ceiling, i)));
      return t;
    },
  };
}

function divergence(count: number, mean: number): number {
  if (mean < 0) return Infinity;
  if (count === 0) return mean;
  // Near the minimum the terms cancel, and log1p keeps what is left.
  const excess = (mean - count) / count;
  return count * (excess - (excess > -0.5 ? Math.log1p(excess) : Math.log(mean / count)));
}
