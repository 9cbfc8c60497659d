import type { ConvexFunction } from "../convex-function.js";
import { differences } from "../matrices/triplets.js";
import { isotonic } from "../numerics/isotonic.js";
import { spoils } from "../numerics/vectors.js";
import { cone } from "./cone.js";
import { nonnegative } from "./nonnegative.js";

/**
 * The nondecreasing vectors. The projection is isotonic regression.
 *
 * @formula 0 if x₁ ≤ x₂ ≤ … ≤ xₙ
 * @conjugate 0 if every y₁ + … + yₖ ≥ 0 and Σ yᵢ = 0
 */
export function monotoneCone(): ConvexFunction {
  const regress = isotonic();
  return {
    ...cone(
      (v, out) => spoils(v, out) || regress(v, "fit", out),
      (v, out) => spoils(v, out) || regress(v, "residual", out),
    ),
    decompose: (n) => (n > 1 ? { terms: [{ A: differences(n), f: nonnegative() }] } : {}),
  };
}
