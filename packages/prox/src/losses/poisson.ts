import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { entropyTerm, exponentialRoot, wrightOmega } from "../numerics/roots.js";
import {
  at,
  commonSize,
  mapCoordinates,
  NONNEGATIVE,
  type PerCoordinate,
  perCoordinate,
} from "../parameters.js";
import { separable } from "../separable.js";
import { box } from "../sets/box.js";

/**
 * The Poisson loss as a function of the logarithm of the mean, as in Poisson regression.
 * As a function of the mean itself it is `kullbackLeibler`.
 *
 * @formula Σ weightᵢ·(exp(xᵢ) − countsᵢ·xᵢ)
 * @conjugate Σ weightᵢ·(mᵢ log mᵢ − mᵢ) if every mᵢ = countsᵢ + yᵢ / weightᵢ ≥ 0
 */
export function poisson(counts: PerCoordinate, weight: PerCoordinate = 1): ConvexFunction {
  const b = perCoordinate("counts", counts, NONNEGATIVE);
  const w = perCoordinate("weight", weight, NONNEGATIVE);
  const size = commonSize({ counts, weight });
  const slopes = box(
    mapCoordinates(size, (i) => -at(w, i) * at(b, i)),
    mapCoordinates(size, (i) => (at(w, i) > 0 ? Infinity : 0)),
  );
  return {
    size,
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) {
        const mean = at(w, i) > 0 ? Math.exp(x[i]) : 0;
        total += at(w, i) * (mean - at(b, i) * x[i]);
      }
      return total;
    },
    conjugateValue(y): number {
      let total = slopes.value(y);
      for (let i = 0; i < y.length; i++) {
        const mean = at(b, i) + y[i] / at(w, i);
        if (at(w, i) > 0) total += at(w, i) * (entropyTerm(mean) - mean);
      }
      return total;
    },
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const t = at(steps, i) * at(w, i);
          out[i] = exponentialRoot(t, v[i] + t * at(b, i));
        }
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const step = at(steps, i);
          const offset = at(w, i) * at(b, i);
          const u = (v[i] + offset) / step;
          const ratio = at(w, i) / step;
          // The mean m has m + step·log(m/w) = v + offset, so m/step is Wright's ω.
          if (Math.abs(u) < 500 && ratio > 1e-50 && ratio < 1e50)
            out[i] = step * wrightOmega(u + Math.log(ratio)) - offset;
          else {
            const z = exponentialRoot(ratio, u);
            out[i] = at(w, i) > 0 ? at(w, i) * Math.exp(z) - offset : 0 * z;
          }
        }
      },
    }),
    domainScale: everywhere,
    conjugateDomainScale: slopes.domainScale,
  };
}
