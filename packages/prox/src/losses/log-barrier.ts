import type { ConvexFunction } from "../convex-function.js";
import { positiveRoot } from "../numerics/roots.js";
import { at, commonSize, type PerCoordinate, POSITIVE, perCoordinate } from "../parameters.js";
import { separable } from "../separable.js";

/**
 * The logarithmic barrier of the positive orthant.
 *
 * @formula −Σ weightᵢ·log xᵢ if x > 0
 * @conjugate −Σ weightᵢ·(1 + log(−yᵢ / weightᵢ)) if y < 0
 */
export function logBarrier(weight: PerCoordinate = 1): ConvexFunction {
  const w = perCoordinate("weight", weight, POSITIVE);
  return {
    size: commonSize({ weight }),
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) total -= at(w, i) * Math.log(Math.max(x[i], 0));
      return total;
    },
    conjugateValue(y): number {
      let total = 0;
      for (let i = 0; i < y.length; i++) {
        total -= at(w, i) * (1 + Math.log(Math.max(-y[i], 0) / at(w, i)));
      }
      return total;
    },
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) out[i] = positiveRoot(v[i], at(steps, i) * at(w, i));
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) out[i] = -positiveRoot(-v[i], at(steps, i) * at(w, i));
      },
    }),
  };
}
