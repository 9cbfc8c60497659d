import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { logisticRoot, sigmoid } from "../numerics/roots.js";
import { modulusOfConjugate } from "../numerics/scalars.js";
import { largest } from "../numerics/vectors.js";
import { at, type PerCoordinate } from "../parameters.js";
import { separable } from "../separable.js";
import { labelled } from "./labels.js";

/**
 * The logistic loss. Labels are −1 or 1.
 *
 * @formula Σ weightᵢ·log(1 + exp(−labelsᵢ·xᵢ))
 * @conjugate Σ weightᵢ·(sᵢ log sᵢ + (1 − sᵢ) log(1 − sᵢ)) if every sᵢ = −labelsᵢ·yᵢ / weightᵢ is in [0, 1]
 */
export function logistic(labels: PerCoordinate = 1, weight: PerCoordinate = 1): ConvexFunction {
  const { b, w, size, slopes } = labelled(labels, weight);
  return {
    size,
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) {
        const z = -at(b, i) * x[i];
        total += at(w, i) * (Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z))));
      }
      return total;
    },
    conjugateValue(y): number {
      let total = slopes.value(y);
      for (let i = 0; i < y.length; i++) {
        const s = (-at(b, i) * y[i]) / at(w, i);
        if (s > 0 && s < 1) total += at(w, i) * (s * Math.log(s) + (1 - s) * Math.log1p(-s));
      }
      return total;
    },
    // Both proxes solve for z = −label·x, the logit of s.
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const sign = -at(b, i);
          out[i] = sign * logisticRoot(at(steps, i) * at(w, i), sign * v[i]);
        }
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const sign = -at(b, i);
          const step = at(steps, i);
          out[i] = sign * at(w, i) * sigmoid(logisticRoot(at(w, i) / step, (sign * v[i]) / step));
        }
      },
    }),
    conjugateStrongConvexity: modulusOfConjugate(largest(w) / 4),
    domainScale: everywhere,
    conjugateDomainScale: slopes.domainScale,
  };
}
