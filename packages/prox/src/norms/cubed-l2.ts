import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { positiveRoot } from "../numerics/roots.js";
import { norm, rescale } from "../numerics/vectors.js";
import { checkedNumber, POSITIVE } from "../parameters.js";

/**
 * The cube of the Euclidean norm, as in cubic regularisation.
 *
 * @formula (weight/3)·‖x‖₂³
 * @conjugate (2/3)·√(‖y‖₂³ / weight)
 */
export function cubedL2(weight = 1): ConvexFunction {
  checkedNumber("weight", weight, POSITIVE);
  return {
    value: (x) => (weight / 3) * norm(x) ** 3,
    conjugateValue: (y) => (2 / 3) * Math.sqrt(norm(y) ** 3 / weight),
    // The result has the length r with r + step·weight·r² = ‖v‖.
    prox: (v, step, out) => rescale(out, 1 / positiveRoot(1, step * weight * norm(v)), v),
    // The result has the length u² with u² + slope·u = ‖v‖.
    conjugateProx(v, step, out): void {
      const slope = step / Math.sqrt(weight);
      const u = positiveRoot(-slope, norm(v));
      rescale(out, u / (u + slope), v);
    },
    domainScale: everywhere,
    conjugateDomainScale: everywhere,
  };
}
