import type { ConvexFunction } from "../convex-function.js";
import { everywhere, scaleIntoCone } from "../domain.js";
import { InputError } from "../input-error.js";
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
import {
  boundsOf,
  indicatorOfBox,
  overshoot,
  project,
  scaleIntoBox,
  support,
} from "./box-kernels.js";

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
    if (at(low, i) <= at(high, i)) continue;
    checkOrder(at(low, i), at(high, i), size ? ` at index ${i}` : "");
  }
  const bounds = boundsOf(low, high, size ?? 1);
  const holdsOrigin = largest(low) <= 0 && smallest(high) >= 0;
  const isBounded = maxNorm(low) < Infinity && maxNorm(high) < Infinity;
  const conjugateValue = (y: Float64Array): number => support(bounds, y);
  return {
    size,
    value: (x) => indicatorOfBox(bounds, x),
    conjugateValue,
    ...separable({
      prox: (v, _steps, out) => project(bounds, v, out),
      conjugateProx: (v, steps, out) => overshoot(bounds, v, steps, out),
    }),
    linearPieces: (i) => [-Infinity, at(low, i), 0, at(high, i), Infinity],
    domainScale: holdsOrigin ? (x) => scaleIntoBox(bounds, x) : undefined,
    conjugateDomainScale: isBounded ? everywhere : (y) => scaleIntoCone(conjugateValue(y)),
  };
}

export function checkOrder(lower: number, upper: number, place = ""): void {
  if (lower <= upper) return;
  throw new InputError("lower", `lower must not exceed upper, but ${lower} > ${upper}${place}.`);
}
