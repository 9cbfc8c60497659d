import { roundingOfSum } from "../domain.js";
import type { UnitsOf } from "../matrices/column-units.js";
import { combine, norm } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { at } from "../parameters.js";
import type { Side } from "./sides.js";

/** At so short a step, a prox is the projection onto the domain. */
export const VANISHING_STEP = 1e-100;

/**
 * The value of h at a point u that carries the rounding error of a change of variables, which h
 * cannot know of. `magnitudes` are those of the numbers that went into each entry of u. A point
 * that misses the domain by no more than their rounding takes the value of its projection.
 *
 * @param unitsOf Those of the entries of u, where h is the conjugate of a quadratic.
 */
export function forgivingValue(
  h: Side,
  rounding = 16 * Number.EPSILON,
  unitsOf?: UnitsOf,
): ((u: Float64Array, magnitudes: Float64Array) => number) | undefined {
  const { value } = h;
  if (!value) return undefined;
  const scratch = workspace();
  return (u, magnitudes) => {
    const strict = value(u);
    if (strict !== Infinity) return strict;
    const n = u.length;
    const nearest = scratch(n);
    h.prox(u, VANISHING_STEP, nearest);
    const forgiven = value(nearest);
    combine(nearest, 1, nearest, -1, u);
    if (h.separableProx) {
      for (let i = 0; i < n; i++) {
        const slack = rounding * (Math.abs(at(magnitudes, i)) + Math.abs(u[i]));
        if (!(Math.abs(nearest[i]) <= slack)) return Infinity;
      }
      return forgiven;
    }
    const units = unitsOf?.(n);
    if (units) {
      const sizes = u.map((entry, i) => Math.abs(entry) + Math.abs(at(magnitudes, i)));
      return units.covers(nearest, sizes, rounding + roundingOfSum(n)) ? forgiven : Infinity;
    }
    const magnitude = norm(magnitudes) * Math.sqrt(n / magnitudes.length);
    const slack = rounding * magnitude + roundingOfSum(n) * norm(u);
    return norm(nearest) <= slack ? forgiven : Infinity;
  };
}
