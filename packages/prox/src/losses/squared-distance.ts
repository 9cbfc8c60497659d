import type { ConvexFunction, Decomposition } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { indicatorWithin, scaleWithin } from "../numerics/magnitude-bounds.js";
import { modulusOfConjugate } from "../numerics/scalars.js";
import { combine, directionsOf, filled, largest, smallest } from "../numerics/vectors.js";
import {
  at,
  commonSize,
  FINITE,
  NONNEGATIVE,
  type PerCoordinate,
  perCoordinate,
} from "../parameters.js";
import { separable } from "../separable.js";

/**
 * Half the squared distance to `b`. A weight of zero leaves its coordinate free.
 *
 * @formula ½ Σ weightᵢ·(xᵢ − bᵢ)²
 * @conjugate Σ bᵢ·yᵢ + yᵢ² / (2·weightᵢ)
 */
export function squaredDistance(b: PerCoordinate, weight: PerCoordinate = 1): ConvexFunction {
  const center = perCoordinate("b", b, FINITE);
  const w = perCoordinate("weight", weight, NONNEGATIVE);
  const size = commonSize({ b, weight });
  const [least, most] = [smallest(w), largest(w)];
  const bounds = w.map((entry) => (entry > 0 ? Infinity : 0));
  return {
    size,
    value(x): number {
      let total = 0;
      for (let i = 0; i < x.length; i++) {
        const residual = x[i] - at(center, i);
        total += at(w, i) * residual * residual;
      }
      return total / 2;
    },
    conjugateValue(y): number {
      let total = least > 0 ? 0 : indicatorWithin(bounds, y);
      for (let i = 0; i < y.length; i++) {
        if (at(w, i) > 0) total += y[i] * (at(center, i) + (0.5 * y[i]) / at(w, i));
      }
      return total;
    },
    ...separable({
      prox(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const pull = at(steps, i) * at(w, i);
          out[i] = (v[i] + pull * at(center, i)) / (1 + pull);
        }
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const step = at(steps, i);
          out[i] = ((v[i] - step * at(center, i)) * at(w, i)) / (at(w, i) + step);
        }
      },
    }),
    ...(least === most && withOneWeight(center, most, size)),
    decompose(n): Decomposition {
      const curvature = filled(w, n);
      return { curvature, slope: curvature.map((entry, i) => -entry * at(center, i)) };
    },
    conjugateDecompose:
      1 / least < Infinity
        ? (n) => ({ curvature: filled(w, n).map((entry) => 1 / entry), slope: filled(center, n) })
        : undefined,
    strongConvexity: least,
    conjugateStrongConvexity: modulusOfConjugate(most),
    domainScale: everywhere,
    conjugateDomainScale: least > 0 ? everywhere : (y) => scaleWithin(bounds, y),
  };
}

/** With a single weight both proxes are c₀·v + c₁·b, and need no division per entry. */
function withOneWeight(b: Float64Array, w: number, size?: number): Partial<ConvexFunction> {
  const primal = (step: number, c: Float64Array): void => {
    c[0] = 1 / (1 + step * w);
    c[1] = step * w * c[0];
  };
  const dual = (step: number, c: Float64Array): void => {
    c[0] = w / (w + step);
    c[1] = -step * c[0];
  };
  const c = new Float64Array(2);
  const proxOf =
    (fill: typeof primal): ConvexFunction["prox"] =>
    (v, step, out) => {
      fill(step, c);
      combine(out, c[0], v, c[1], b);
    };
  const directions = directionsOf(b, size);
  const affineOf = (fill: typeof primal): ConvexFunction["affineProx"] =>
    directions && {
      directions,
      coefficients(_v, step, out): void {
        fill(step, c);
        for (let k = 0; k <= directions.length; k++) out[k] = c[k];
      },
    };
  return {
    prox: proxOf(primal),
    conjugateProx: proxOf(dual),
    affineProx: affineOf(primal),
    conjugateAffineProx: affineOf(dual),
  };
}
