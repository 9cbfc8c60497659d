import type { ConvexFunction } from "../convex-function.js";
import { InputError } from "../input-error.js";
import { checkLength, type PerCoordinate, perCoordinate } from "../parameters.js";
import { fromSides, sidesOf } from "./sides.js";
import { STRETCH, stretched, stretchedEach } from "./stretch.js";

/**
 * `f` after a change of units. `factor` is a number other than zero or, if `f` is separable,
 * one for each coordinate.
 *
 * @formula f(factor·x)
 * @conjugate f*(y / factor)
 */
export function precompose(f: ConvexFunction, factor: PerCoordinate): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  const d = perCoordinate("factor", factor, STRETCH);
  if (typeof factor === "number") {
    return fromSides(stretched(primal, factor), stretched(dual, 1 / factor));
  }
  checkLength("factor", d.length, f.size);
  const inverses = d.map((entry) => 1 / entry);
  const [inner, conjugate] = [stretchedEach(primal, d), stretchedEach(dual, inverses)];
  if (inner && conjugate) return fromSides(inner, conjugate);
  throw new InputError("factor", "factor must be a single number, since f is not separable.");
}
