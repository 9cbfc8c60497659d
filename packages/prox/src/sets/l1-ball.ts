import type { ConvexFunction, Decomposition } from "../convex-function.js";
import { everywhere, indicator, roundingOfSum, scaleToFit } from "../domain.js";
import { TripletList } from "../matrices/triplets.js";
import { largestEntry } from "../norms/largest-entry.js";
import { clamp } from "../numerics/scalars.js";
import { projectOntoSimplex } from "../numerics/simplex-projection.js";
import { magnitudes, maxNorm } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { checkedNumber, NONNEGATIVE } from "../parameters.js";

/**
 * The ℓ1 ball. The projection is exact, and takes expected linear time.
 *
 * @formula 0 if ‖x‖₁ ≤ radius
 * @conjugate radius·max |yᵢ|
 */
export function l1Ball(radius = 1): ConvexFunction {
  checkedNumber("radius", radius, NONNEGATIVE);
  const scratch = workspace();
  const candidates = workspace();
  return {
    value: (x) => indicator(sumOfMagnitudes(x) - radius * (1 + roundingOfSum(x.length))),
    conjugateValue: (y) => radius * maxNorm(y),
    conjugateDecompose(n): Decomposition {
      // max |yᵢ| is the largest entry of (y, −y).
      const A = new TripletList(2 * n, n);
      for (let i = 0; i < 2 * n; i++) A.add(i, i % n, i < n ? 1 : -1);
      return radius > 0 ? { terms: [{ A, f: largestEntry(radius) }] } : {};
    },
    prox(v, _step, out): void {
      const sizes = magnitudes(scratch(v.length), v);
      if (!(sumOfMagnitudes(v) <= radius))
        projectOntoSimplex(sizes, radius, sizes, candidates(v.length));
      for (let i = 0; i < v.length; i++) out[i] = v[i] < 0 ? 0 - sizes[i] : sizes[i];
    },
    conjugateProx(v, step, out): void {
      const sizes = magnitudes(scratch(v.length), v);
      const level = Math.max(
        0,
        projectOntoSimplex(sizes, step * radius, sizes, candidates(v.length)),
      );
      for (let i = 0; i < v.length; i++) out[i] = clamp(v[i], 0 - level, level);
    },
    domainScale: (x) => scaleToFit(sumOfMagnitudes(x), radius),
    conjugateDomainScale: everywhere,
  };
}

function sumOfMagnitudes(x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += Math.abs(x[i]);
  return total;
}
