import type { ConvexFunction } from "../convex-function.js";
import { directionsOf, filled } from "../numerics/vectors.js";
import { FINITE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { box } from "./box.js";

/**
 * A single point. As f, it is the constraint Kx = b.
 *
 * @formula 0 if x = b
 * @conjugate ⟨b, y⟩
 */
export function point(b: PerCoordinate = 0): ConvexFunction {
  const entries = perCoordinate("b", b, FINITE);
  const set: ConvexFunction = {
    ...box(b, b),
    conjugateDecompose: (n) => ({ slope: filled(entries, n) }),
  };
  const directions = directionsOf(entries, set.size);
  if (!directions) return set;
  return {
    ...set,
    affineProx: {
      directions,
      coefficients(_v, _step, out): void {
        out[0] = 0;
        if (directions.length > 0) out[1] = 1;
      },
    },
    conjugateAffineProx: {
      directions,
      coefficients(_v, step, out): void {
        out[0] = 1;
        if (directions.length > 0) out[1] = -step;
      },
    },
  };
}
