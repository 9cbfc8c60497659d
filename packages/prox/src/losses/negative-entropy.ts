import { conjugate } from "../calculus/conjugate.js";
import { translate } from "../calculus/translate.js";
import type { ConvexFunction } from "../convex-function.js";
import { poisson } from "./poisson.js";

/**
 * The negative entropy, with 0·log 0 = 0.
 *
 * @formula Σ xᵢ log xᵢ if x ≥ 0
 * @conjugate Σ exp(yᵢ − 1)
 */
export function negativeEntropy(): ConvexFunction {
  return conjugate(translate(poisson(0), 1));
}
