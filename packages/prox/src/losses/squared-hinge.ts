import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { modulusOfConjugate, ramp } from "../numerics/scalars.js";
import { filled, largest } from "../numerics/vectors.js";
import { at, type PerCoordinate } from "../parameters.js";
import { separable } from "../separable.js";
import { labelled } from "./labels.js";

/**
 * The squared hinge loss. Labels are −1 or 1.
 *
 * @formula Σ weightᵢ·max(0, 1 − labelsᵢ·xᵢ)²
 * @conjugate Σ labelsᵢ·yᵢ + yᵢ² / (4·weightᵢ) if every labelsᵢ·yᵢ ≤ 0
 */
export function squaredHinge(labels: PerCoordinate = 1, weight: PerCoordinate = 1): ConvexFunction {
  const { b, w, size, slopes } = labelled(labels, weight, Infinity);
  return {
    size,
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) total += at(w, i) * ramp(1 - at(b, i) * x[i]) ** 2;
      return total;
    },
    conjugateValue(y): number {
      let total = slopes.value(y);
      for (let i = 0; i < y.length; i++) {
        if (at(w, i) > 0) total += y[i] * (at(b, i) + y[i] / (4 * at(w, i)));
      }
      return total;
    },
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const pull = at(b, i) * v[i] < 1 ? 2 * at(steps, i) * at(w, i) : 0;
          out[i] = (v[i] + pull * at(b, i)) / (1 + pull);
        }
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const step = at(steps, i);
          const share = at(w, i) / (at(w, i) + step / 2);
          out[i] = -at(b, i) * share * ramp(step - at(b, i) * v[i]);
        }
      },
    }),
    conjugateDecompose: (n) => ({
      rest: slopes,
      curvature: filled(w, n).map((entry) => (entry > 0 ? 1 / (2 * entry) : 0)),
      slope: filled(b, n),
    }),
    conjugateStrongConvexity: modulusOfConjugate(2 * largest(w)),
    domainScale: everywhere,
    conjugateDomainScale: slopes.domainScale,
  };
}
