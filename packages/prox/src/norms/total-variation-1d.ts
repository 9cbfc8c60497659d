import type { ConvexFunction } from "../convex-function.js";
import { dualBall, indicator, roundingOfSum, scaleIntoCone, scaleToFit } from "../domain.js";
import { differences } from "../matrices/triplets.js";
import { fuser } from "../numerics/fuse.js";
import { clamp } from "../numerics/scalars.js";
import { spoils } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { checkedNumber, NONNEGATIVE } from "../parameters.js";
import { l1 } from "./l1.js";

/**
 * The total variation of a signal. The prox is exact, and takes linear time.
 *
 * @formula weight·Σ |xᵢ₊₁ − xᵢ|
 * @conjugate 0 if every |y₁ + … + yₖ| ≤ weight and Σ yᵢ = 0
 */
export function totalVariation1d(weight = 1): ConvexFunction {
  checkedNumber("weight", weight, NONNEGATIVE);
  const fuse = fuser();
  const scratch = workspace();
  return {
    value(x): number {
      let total = 0 * x[0];
      for (let i = 1; i < x.length; i++) total += Math.abs(x[i] - x[i - 1]);
      return weight * total;
    },
    prox: (v, step, out) => spoils(v, out) || fuse(v, step * weight, out),
    // v minus the prox, built from its partial sums, which are exactly ±weight at each jump.
    conjugateProx(v, _step, out): void {
      if (spoils(v, out)) return;
      const n = v.length;
      const x = scratch(n);
      fuse(v, weight, x);
      let before = 0;
      for (let i = 0; i < n - 1; i++) {
        const jump = Math.sign(x[i] - x[i + 1]);
        const partial = jump === 0 ? clamp(before + (v[i] - x[i]), -weight, weight) : jump * weight;
        out[i] = partial - before;
        before = partial;
      }
      out[n - 1] = 0 - before;
    },
    decompose: (n) => (n > 1 ? { terms: [{ A: differences(n), f: l1(weight) }] } : {}),
    ...dualBall((y) => {
      let partial = 0;
      let widest = 0;
      for (let i = 0; i < y.length; i++) {
        partial += y[i];
        widest = Math.max(widest, Math.abs(partial));
      }
      const balanced = indicator(Math.abs(partial) - roundingOfSum(y.length) * widest);
      return scaleIntoCone(balanced) * scaleToFit(widest, weight);
    }),
  };
}
