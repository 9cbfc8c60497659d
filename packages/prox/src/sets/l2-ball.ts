import type { ConvexFunction } from "../convex-function.js";
import { everywhere, indicator, roundingOfSum, scaleToFit } from "../domain.js";
import { norm, rescale } from "../numerics/vectors.js";
import { checkedNumber, NONNEGATIVE } from "../parameters.js";

/**
 * The Euclidean ball.
 *
 * @formula 0 if ‖x‖₂ ≤ radius
 * @conjugate radius·‖y‖₂
 */
export function l2Ball(radius = 1): ConvexFunction {
  checkedNumber("radius", radius, NONNEGATIVE);
  return {
    value: (x) => indicator(norm(x) - radius * (1 + roundingOfSum(x.length))),
    conjugateValue: (y) => radius * norm(y),
    prox: (v, _step, out) => rescale(out, scaleToFit(norm(v), radius), v),
    conjugateProx: (v, step, out) => rescale(out, 1 - scaleToFit(norm(v), step * radius), v),
    domainScale: (x) => scaleToFit(norm(x), radius),
    conjugateDomainScale: everywhere,
  };
}
