import type { ConvexFunction } from "../convex-function.js";
import { indicator, roundingOfSum, scaleIntoCone } from "../domain.js";
import { InputError } from "../input-error.js";
import { tripletsOfRows } from "../matrices/triplets.js";
import { clamp, difference } from "../numerics/scalars.js";
import { dot, maxNorm, norm, rescale } from "../numerics/vectors.js";
import { checkedNumber, checkedVector, LOWER_BOUND, UPPER_BOUND } from "../parameters.js";
import { affineProxes } from "./affine-proxes.js";
import { box, checkOrder } from "./box.js";

/** Each projection leaves an error of ε times its move, so a long move is followed by short ones. */
const MAX_REFINEMENTS = 8;

/**
 * The points between two parallel hyperplanes. Either bound may be infinite.
 *
 * @formula 0 if lower ≤ ⟨a, x⟩ ≤ upper
 * @conjugate max(lower·λ, upper·λ) if y = λ·a
 */
export function slab(a: ArrayLike<number>, lower: number, upper: number): ConvexFunction {
  const row = checkedVector("a", a);
  checkOrder(
    checkedNumber("lower", lower, LOWER_BOUND),
    checkedNumber("upper", upper, UPPER_BOUND),
  );
  const length = norm(row);
  if (length === 0) throw new InputError("a", "a must have an entry that is not zero.");
  const size = row.length;
  const rounding = roundingOfSum(size);
  const normal = row.map((entry) => entry / length);
  const [low, high] = [lower / length, upper / length];

  /** The signed distance from the slab, enlarged by `factor`, to x. */
  const overshoot = (x: Float64Array, factor = 1): number => {
    const height = dot(normal, x);
    return height - clamp(height, factor * low, factor * high);
  };
  const value = (x: Float64Array): number => {
    let terms = 0;
    for (let i = 0; i < size; i++) terms += Math.abs(normal[i] * x[i]);
    return indicator(Math.abs(overshoot(x)) - rounding * terms);
  };
  const conjugateValue = (y: Float64Array): number => {
    const height = dot(normal, y);
    let stray = 0;
    for (let i = 0; i < size; i++) stray = Math.max(stray, Math.abs(y[i] - height * normal[i]));
    const support = height === 0 ? 0 : height * (height > 0 ? high : low);
    return support + indicator(stray - rounding * maxNorm(y));
  };
  const domainScale = (x: Float64Array): number => {
    if (value(x) === 0) return 1;
    const height = dot(normal, x);
    return Math.abs(clamp(height, low, high) / height);
  };
  return {
    size,
    value,
    conjugateValue,
    prox(v, _step, out): void {
      out.set(v);
      for (let pass = 0; pass < MAX_REFINEMENTS; pass++) {
        const move = overshoot(out);
        for (let i = 0; i < size; i++) out[i] = difference(out[i], move * normal[i]);
        if (value(out) !== Infinity) return;
      }
    },
    conjugateProx: (v, step, out) => rescale(out, overshoot(v, step), normal),
    decompose: () => ({ terms: [{ A: tripletsOfRows([row]), f: box(lower, upper) }] }),
    domainScale: low <= 0 && high >= 0 ? domainScale : undefined,
    conjugateDomainScale: (y) => scaleIntoCone(conjugateValue(y)),
    ...(lower === upper && affineProxes([normal], Float64Array.of(low))),
  };
}
