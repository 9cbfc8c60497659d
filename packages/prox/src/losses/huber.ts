import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { indicatorWithin, scaleWithin } from "../numerics/magnitude-bounds.js";
import { clamp, modulusOfConjugate, shrink } from "../numerics/scalars.js";
import { filled, largest } from "../numerics/vectors.js";
import {
  at,
  commonSize,
  NONNEGATIVE,
  type PerCoordinate,
  POSITIVE,
  perCoordinate,
} from "../parameters.js";
import { separable } from "../separable.js";
import { lInfinityBall } from "../sets/l-infinity-ball.js";

/**
 * The Huber loss of each entry: quadratic up to `delta`, and linear beyond.
 * For residuals from targets b, use `translate(huber(delta), b)`.
 *
 * @formula Σ weightᵢ·(xᵢ²/2 if |xᵢ| ≤ delta, else delta·|xᵢ| − delta²/2)
 * @conjugate Σ yᵢ² / (2·weightᵢ) if every |yᵢ| ≤ weightᵢ·delta
 */
export function huber(delta: PerCoordinate = 1, weight: PerCoordinate = 1): ConvexFunction {
  const knees = perCoordinate("delta", delta, POSITIVE);
  const w = perCoordinate("weight", weight, NONNEGATIVE);
  const size = commonSize({ delta, weight });
  const slopes = Float64Array.from({ length: size ?? 1 }, (_, i) => at(w, i) * at(knees, i));
  return {
    size,
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) {
        const inner = clamp(x[i], -at(knees, i), at(knees, i));
        total += at(w, i) * inner * (x[i] - inner / 2);
      }
      return total;
    },
    conjugateValue(y): number {
      let total = indicatorWithin(slopes, y);
      for (let i = 0; i < y.length; i++) if (at(w, i) > 0) total += y[i] * (y[i] / (2 * at(w, i)));
      return total;
    },
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const quadratic = v[i] / (1 + at(steps, i) * at(w, i));
          const isInner = Math.abs(quadratic) <= at(knees, i);
          out[i] = isInner ? quadratic : shrink(v[i], at(steps, i) * at(slopes, i));
        }
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const quadratic = (v[i] * at(w, i)) / (at(w, i) + at(steps, i));
          out[i] = clamp(quadratic, -at(slopes, i), at(slopes, i));
        }
      },
    }),
    conjugateDecompose: (n) => ({
      rest: lInfinityBall(filled(slopes, n)),
      curvature: filled(w, n).map((entry) => (entry > 0 ? 1 / entry : 0)),
    }),
    conjugateStrongConvexity: modulusOfConjugate(largest(w)),
    domainScale: everywhere,
    conjugateDomainScale: (y) => scaleWithin(slopes, y),
  };
}
