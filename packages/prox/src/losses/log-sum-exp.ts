import type { ConvexFunction } from "../convex-function.js";
import { everywhere, roundingOfSum } from "../domain.js";
import { entropyTerm, exponentialRoot } from "../numerics/roots.js";
import { combine, largest, rescale, spoils } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { indicatorOfSimplex } from "../sets/simplex.js";

/** Newton's method below needs about log n steps. This bound is only a guard. */
const MAX_STEPS = 200;

/**
 * The smooth maximum, of multinomial logistic regression.
 *
 * @formula log Σ exp(xᵢ)
 * @conjugate Σ yᵢ log yᵢ if y ≥ 0 and Σ yᵢ = 1
 */
export function logSumExp(): ConvexFunction {
  const scratch = workspace();
  return {
    value(x): number {
      const top = largest(x);
      let total = 0;
      for (let i = 0; i < x.length; i++) total += Math.exp(x[i] - top);
      return top + Math.log(total);
    },
    conjugateValue(y): number {
      let total = indicatorOfSimplex(y, 1);
      for (let i = 0; i < y.length; i++) total += entropyTerm(y[i]);
      return total;
    },
    prox(v, step, out): void {
      const y = scratch(v.length);
      balance(v, 1, step, y);
      combine(out, 1, v, -step, y);
    },
    conjugateProx(v, step, out): void {
      const y = scratch(v.length);
      balance(v, 1 / step, 1 / step, y);
      out.set(y);
    },
    // The Hessian, diag(y) − yyᵀ, is at most ½.
    conjugateStrongConvexity: 2,
    domainScale: everywhere,
  };
}

/**
 * y ← the probabilities with log yᵢ + t·yᵢ = factor·vᵢ + c. Their sum is convex and rising in c, so
 * Newton's method descends to the root from the c at which the largest alone is 1.
 */
function balance(v: Float64Array, factor: number, t: number, y: Float64Array): void {
  if (spoils(v, y)) return;
  const top = largest(v);
  let c = t;
  let sum = 0;
  for (let k = 0, isClose = false; k < MAX_STEPS; k++) {
    let slope = 0;
    sum = 0;
    for (let i = 0; i < v.length; i++) {
      y[i] = Math.exp(exponentialRoot(t, factor * (v[i] - top) + c));
      sum += y[i];
      slope += y[i] / (1 + t * y[i]);
    }
    if (isClose) break;
    isClose = sum - 1 <= roundingOfSum(v.length);
    c -= (sum - 1) / slope;
  }
  rescale(y, 1 / sum, y);
}
