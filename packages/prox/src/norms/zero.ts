import type { ConvexFunction } from "../convex-function.js";
import { linear } from "./linear.js";

/**
 * The zero function, for a variable that is free. Its prox is the identity.
 *
 * @formula 0
 * @conjugate 0 if y = 0
 */
export function zero(): ConvexFunction {
  return linear(0);
}
