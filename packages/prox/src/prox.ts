import type { ConvexFunction } from "./convex-function.js";
import {
  checkedNumber,
  checkedVector,
  checkFunction,
  checkLength,
  POSITIVE,
} from "./parameters.js";

/**
 * argmin f(u) + ‖u − v‖² / (2·step), as a new vector. Unlike `f.prox`, it checks its arguments.
 *
 * @example
 * prox(l1(), [3, -0.5]); // Float64Array [2, 0]
 */
export function prox(f: ConvexFunction, v: ArrayLike<number>, step = 1): Float64Array {
  checkFunction("f", f);
  const point = checkedVector("v", v);
  checkLength("v", point.length, f.size);
  const out = new Float64Array(point.length);
  f.prox(point, checkedNumber("step", step, POSITIVE), out);
  return out;
}
