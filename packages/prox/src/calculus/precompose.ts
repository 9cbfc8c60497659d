import type { ConvexFunction } from "../convex-function.js";
import { checkFunction, checkLength, type PerCoordinate, perCoordinate } from "../parameters.js";
import { precomposed, STRETCH } from "./stretch.js";

/**
 * `f` after a change of units. `factor` is a number other than zero or, if `f` is separable,
 * one for each coordinate.
 *
 * @formula f(factor·x)
 * @conjugate f*(y / factor)
 */
export function precompose(f: ConvexFunction, factor: PerCoordinate): ConvexFunction {
  checkFunction("f", f);
  const d = perCoordinate("factor", factor, STRETCH);
  if (typeof factor === "number") return precomposed(f, factor);
  checkLength("factor", d.length, f.size);
  return precomposed(f, d);
}
