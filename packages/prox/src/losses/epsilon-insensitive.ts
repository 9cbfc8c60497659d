import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { indicatorWithin, scaleWithin } from "../numerics/magnitude-bounds.js";
import { clamp, ramp, shrink } from "../numerics/scalars.js";
import { at, commonSize, NONNEGATIVE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { separable } from "../separable.js";

/**
 * The loss of support vector regression, which ignores residuals up to `epsilon`.
 *
 * @formula Σ weightᵢ·max(|xᵢ| − epsilonᵢ, 0)
 * @conjugate Σ epsilonᵢ·|yᵢ| if every |yᵢ| ≤ weightᵢ
 */
export function epsilonInsensitive(
  epsilon: PerCoordinate,
  weight: PerCoordinate = 1,
): ConvexFunction {
  const tube = perCoordinate("epsilon", epsilon, NONNEGATIVE);
  const w = perCoordinate("weight", weight, NONNEGATIVE);
  return {
    size: commonSize({ epsilon, weight }),
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) total += at(w, i) * ramp(Math.abs(x[i]) - at(tube, i));
      return total;
    },
    conjugateValue(y): number {
      let total = indicatorWithin(w, y);
      for (let i = 0; i < y.length; i++) total += at(tube, i) * Math.abs(y[i]);
      return total;
    },
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const free = clamp(v[i], -at(tube, i), at(tube, i));
          out[i] = free + shrink(v[i] - free, at(steps, i) * at(w, i));
        }
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          out[i] = clamp(shrink(v[i], at(steps, i) * at(tube, i)), -at(w, i), at(w, i));
        }
      },
    }),
    linearPieces: (i) => [-at(w, i), -at(tube, i), 0, at(tube, i), at(w, i)],
    domainScale: everywhere,
    conjugateDomainScale: (y) => scaleWithin(w, y),
  };
}
