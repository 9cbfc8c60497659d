import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { indicatorWithin, scaleWithin } from "../numerics/magnitude-bounds.js";
import { clampFinite, shrink } from "../numerics/scalars.js";
import { at, commonSize, NONNEGATIVE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { separable } from "../separable.js";

/**
 * The ℓ1 norm, with one weight or one for each coordinate. Its prox is soft thresholding.
 *
 * @formula Σ weightᵢ·|xᵢ|
 * @conjugate 0 if every |yᵢ| ≤ weightᵢ
 * @example
 * prox(l1(2), [3, -1]); // Float64Array [1, 0]
 */
export function l1(weight: PerCoordinate = 1): ConvexFunction {
  const w = perCoordinate("weight", weight, NONNEGATIVE);
  return {
    size: commonSize({ weight }),
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) total += at(w, i) * Math.abs(x[i]);
      return total;
    },
    conjugateValue: (y) => indicatorWithin(w, y),
    ...separable({
      prox(v, steps, out): void {
        const step = steps[0];
        const threshold = step * w[0];
        if (steps.length > 1) {
          for (let i = 0; i < v.length; i++) out[i] = shrink(v[i], steps[i] * at(w, i));
        } else if (w.length > 1) {
          for (let i = 0; i < v.length; i++) out[i] = shrink(v[i], step * w[i]);
        } else {
          for (let i = 0; i < v.length; i++) out[i] = shrink(v[i], threshold);
        }
      },
      conjugateProx(v, _steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const bound = at(w, i);
          out[i] = clampFinite(v[i], -bound, bound);
        }
      },
    }),
    linearPieces: (i) => [-at(w, i), 0, at(w, i)],
    domainScale: everywhere,
    conjugateDomainScale: (y) => scaleWithin(w, y),
  };
}
