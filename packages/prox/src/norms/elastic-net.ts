import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { squaredDistance } from "../losses/squared-distance.js";
import { indicatorWithin, scaleWithin } from "../numerics/magnitude-bounds.js";
import { clamp, shrink } from "../numerics/scalars.js";
import { filled, largest, smallest } from "../numerics/vectors.js";
import { at, commonSize, NONNEGATIVE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { separable } from "../separable.js";
import { l1 } from "./l1.js";

/**
 * The elastic net. Each weight is one number or one for each coordinate, and may be zero.
 *
 * @formula Σ aᵢ·|xᵢ| + (cᵢ/2)·xᵢ²
 * @conjugate Σ max(|yᵢ| − aᵢ, 0)² / (2cᵢ)
 */
export function elasticNet(a: PerCoordinate, c: PerCoordinate): ConvexFunction {
  const slopes = perCoordinate("a", a, NONNEGATIVE);
  const curvatures = perCoordinate("c", c, NONNEGATIVE);
  const size = commonSize({ a, c });
  if (largest(slopes) === 0) return { ...squaredDistance(0, c), size };

  // Where there is no curvature, the conjugate is the indicator of |yᵢ| ≤ aᵢ.
  const bounds = Float64Array.from({ length: size ?? 1 }, (_, i) =>
    at(curvatures, i) > 0 ? Infinity : at(slopes, i),
  );
  const strongConvexity = smallest(curvatures);
  return {
    size,
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) {
        const magnitude = Math.abs(x[i]);
        total += (at(slopes, i) + 0.5 * at(curvatures, i) * magnitude) * magnitude;
      }
      return total;
    },
    conjugateValue(y): number {
      let total = strongConvexity > 0 ? 0 : indicatorWithin(bounds, y);
      for (let i = 0; i < y.length; i++) {
        const curvature = at(curvatures, i);
        const excess = shrink(y[i], at(slopes, i));
        if (curvature > 0) total += excess * (excess / (2 * curvature));
      }
      return total;
    },
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const step = at(steps, i);
          out[i] = shrink(v[i], step * at(slopes, i)) / (1 + step * at(curvatures, i));
        }
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const free = clamp(v[i], -at(slopes, i), at(slopes, i));
          const curvature = at(curvatures, i);
          out[i] = free + ((v[i] - free) * curvature) / (curvature + at(steps, i));
        }
      },
    }),
    decompose: (n) => ({ rest: l1(filled(slopes, n)), curvature: filled(curvatures, n) }),
    strongConvexity,
    domainScale: everywhere,
    conjugateDomainScale: strongConvexity > 0 ? everywhere : (y) => scaleWithin(bounds, y),
  };
}
