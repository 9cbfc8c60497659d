import type { AffineProx } from "../convex-function.js";
import { dot } from "../numerics/vectors.js";

/** Both proxes of the set on which ⟨directionₖ, x⟩ = targetₖ, for orthonormal directions. */
export function affineProxes(
  directions: readonly Float64Array[],
  targets: Float64Array,
): { affineProx: AffineProx; conjugateAffineProx: AffineProx } {
  return {
    affineProx: {
      directions,
      coefficients(v, _step, out): void {
        out[0] = 1;
        for (let k = 0; k < directions.length; k++) out[k + 1] = targets[k] - dot(directions[k], v);
      },
    },
    conjugateAffineProx: {
      directions,
      coefficients(v, step, out): void {
        out[0] = 0;
        for (let k = 0; k < directions.length; k++) {
          out[k + 1] = dot(directions[k], v) - step * targets[k];
        }
      },
    },
  };
}
