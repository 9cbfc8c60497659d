import type { ConvexFunction } from "../convex-function.js";
import { everywhere, indicator, ROUNDING } from "../domain.js";
import { InputError } from "../input-error.js";
import { clamp } from "../numerics/scalars.js";
import { largest, maxNorm, smallest } from "../numerics/vectors.js";
import {
  at,
  commonSize,
  LOWER_BOUND,
  type PerCoordinate,
  perCoordinate,
  UPPER_BOUND,
} from "../parameters.js";
import { separable } from "../separable.js";

/**
 * A box. Each bound is one number or one for each coordinate, and may be infinite.
 *
 * @formula 0 if every lowerᵢ ≤ xᵢ ≤ upperᵢ
 * @conjugate Σ max(lowerᵢ·yᵢ, upperᵢ·yᵢ)
 */
export function box(lower: PerCoordinate, upper: PerCoordinate): ConvexFunction {
  const low = perCoordinate("lower", lower, LOWER_BOUND);
  const high = perCoordinate("upper", upper, UPPER_BOUND);
  const size = commonSize({ lower, upper });
  for (let i = 0; i < (size ?? 1); i++) {
    checkOrder(at(low, i), at(high, i), size ? ` at index ${i}` : "");
  }
  const holdsOrigin = largest(low) <= 0 && smallest(high) >= 0;
  const isBounded = maxNorm(low) < Infinity && maxNorm(high) < Infinity;
  return {
    size,
    value(x): number {
      let excess = 0;
      for (let i = 0; i < x.length; i++) {
        const nearest = clamp(x[i], at(low, i), at(high, i));
        if (nearest === x[i]) continue;
        excess = Math.max(excess, Math.abs(x[i] - nearest) - ROUNDING * Math.abs(nearest));
      }
      return indicator(excess);
    },
    conjugateValue(y): number {
      let total = 0;
      for (let i = 0; i < y.length; i++) {
        if (y[i] !== 0) total += y[i] * (y[i] > 0 ? at(high, i) : at(low, i));
      }
      return total;
    },
    ...separable({
      prox(v, _steps, out): void {
        for (let i = 0; i < v.length; i++) out[i] = clamp(v[i], at(low, i), at(high, i));
      },
      conjugateProx(v, steps, out): void {
        for (let i = 0; i < v.length; i++) {
          const step = at(steps, i);
          out[i] = v[i] - clamp(v[i], step * at(low, i), step * at(high, i));
        }
      },
    }),
    domainScale: holdsOrigin ? (x) => scaleIntoBox(low, high, x) : undefined,
    conjugateDomainScale: isBounded ? everywhere : (y) => scaleIntoBarrierCone(low, high, y),
  };
}

export function checkOrder(lower: number, upper: number, place = ""): void {
  if (lower <= upper) return;
  throw new InputError("lower", `lower must not exceed upper, but ${lower} > ${upper}${place}.`);
}

/** The largest t in [0, 1] that puts t·x in a box around the origin. */
function scaleIntoBox(low: Float64Array, high: Float64Array, x: Float64Array): number {
  let t = 1;
  for (let i = 0; i < x.length; i++) {
    const nearest = clamp(x[i], at(low, i), at(high, i));
    if (nearest !== x[i]) t = Math.min(t, Math.abs(nearest / x[i]));
  }
  return t;
}

/** 1 if no entry of y points at an infinite bound, and else 0. */
function scaleIntoBarrierCone(low: Float64Array, high: Float64Array, y: Float64Array): number {
  let t = 1;
  for (let i = 0; i < y.length; i++) {
    if (Number.isNaN(y[i])) return Number.NaN;
    if (y[i] > 0 ? at(high, i) === Infinity : y[i] < 0 && at(low, i) === -Infinity) t = 0;
  }
  return t;
}
