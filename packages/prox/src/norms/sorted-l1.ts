import type { ConvexFunction } from "../convex-function.js";
import { dualBall, scaleToFit } from "../domain.js";
import { isotonic } from "../numerics/isotonic.js";
import { clamp } from "../numerics/scalars.js";
import { dot, magnitudes, spoils } from "../numerics/vectors.js";
import { checkedVector, NONNEGATIVE, reject } from "../parameters.js";

/**
 * The sorted ℓ1 norm of SLOPE. The weights must not increase: the first is for the largest entry.
 *
 * @formula Σ weightsₖ·(the k-th largest |xᵢ|)
 * @conjugate 0 if, for every k, the k largest |yᵢ| sum to at most weights₁ + … + weightsₖ
 */
export function sortedL1(weights: ArrayLike<number>): ConvexFunction {
  const w = checkedVector("weights", weights, NONNEGATIVE);
  const size = w.length;
  for (let k = 1; k < size; k++) {
    if (w[k] > w[k - 1]) reject("weights", `at most the ${w[k - 1]} before it`, w[k], `[${k}]`);
  }
  // From here on, everything is in rising order.
  w.reverse();
  const sorted = new Float64Array(size);
  const result = new Float64Array(size);
  const sort = (x: Float64Array): Float64Array => magnitudes(sorted, x).sort();
  const regress = isotonic();

  /** Equal magnitudes get equal results, so an entry finds its own by its magnitude. */
  const unsort = (v: Float64Array, out: Float64Array): void => {
    for (let i = 0; i < size; i++) {
      const magnitude = Math.abs(v[i]);
      out[i] = Math.sign(v[i]) * clamp(result[rankOf(sorted, v, i)], 0, magnitude) + 0;
    }
  };
  return {
    size,
    value: (x) => dot(w, sort(x)),
    prox(v, step, out): void {
      if (spoils(v, out)) return;
      regress(sort(v), "fit", result, w, step);
      unsort(v, out);
    },
    conjugateProx(v, _step, out): void {
      if (spoils(v, out)) return;
      regress(sort(v), "residual", result, w);
      unsort(v, out);
    },
    ...dualBall((y) => {
      sort(y);
      let t = 1;
      for (let k = size - 1, mass = 0, budget = 0; k >= 0; k--) {
        mass += sorted[k];
        budget += w[k];
        t = Math.min(t, scaleToFit(mass, budget));
      }
      return t;
    }),
  };
}

/** The first place of |vᵢ| in `sorted`. */
function rankOf(sorted: Float64Array, v: Float64Array, i: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < Math.abs(v[i])) low = middle + 1;
    else high = middle;
  }
  return low;
}
