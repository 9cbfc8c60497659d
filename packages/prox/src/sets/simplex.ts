import type { ConvexFunction, Decomposition } from "../convex-function.js";
import { everywhere, indicator, ROUNDING, roundingOfSum } from "../domain.js";
import { tripletsOfRows } from "../matrices/triplets.js";
import { clampFinite } from "../numerics/scalars.js";
import { projectOntoSimplex } from "../numerics/simplex-projection.js";
import { largest } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { checkedNumber, POSITIVE } from "../parameters.js";
import { nonnegative } from "./nonnegative.js";
import { point } from "./point.js";

/**
 * The simplex: with `total` 1, the probability vectors. The projection is exact, and takes
 * expected linear time.
 *
 * @formula 0 if x ≥ 0 and Σ xᵢ = total
 * @conjugate total·max yᵢ
 */
export function simplex(total = 1): ConvexFunction {
  checkedNumber("total", total, POSITIVE);
  const scratch = workspace();
  return {
    value: (x) => indicatorOfSimplex(x, total),
    conjugateValue: (y) => total * largest(y),
    prox(v, _step, out): void {
      projectOntoSimplex(v, total, out, scratch(v.length));
    },
    conjugateProx(v, step, out): void {
      const discarded = scratch(v.length);
      const level = projectOntoSimplex(v, step * total, discarded, discarded);
      for (let i = 0; i < v.length; i++) out[i] = clampFinite(v[i], -Number.MAX_VALUE, level);
    },
    decompose: (n) => withTotal(nonnegative(), total, n),
    conjugateDomainScale: everywhere,
  };
}

/** The parts of the set on which x is within `bounds` and Σ xᵢ = total. */
export function withTotal(bounds: ConvexFunction, total: number, length: number): Decomposition {
  const ones = tripletsOfRows([new Float64Array(length).fill(1)]);
  return { rest: bounds, terms: [{ A: ones, f: point(total) }] };
}

export function indicatorOfSimplex(x: Float64Array, total: number): number {
  let sum = 0;
  let least = 0;
  for (let i = 0; i < x.length; i++) {
    sum += x[i];
    if (x[i] < least) least = x[i];
  }
  const imbalance = Math.abs(sum - total) - roundingOfSum(x.length) * total;
  return indicator(Math.max(imbalance, -least - ROUNDING * total));
}
