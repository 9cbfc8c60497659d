import type { ConvexFunction } from "../convex-function.js";
import { fromSides, sidesOf } from "./sides.js";

const conjugates = /* @__PURE__ */ new WeakMap<ConvexFunction, ConvexFunction>();

/**
 * The convex conjugate. Its prox is a closed form where `f` has one, and else comes from Moreau's
 * identity. Its value is NaN, for "unknown", when `f` has no `conjugateValue`.
 * `conjugate(conjugate(f))` is `f` itself.
 *
 * @formula sup over u of ⟨x, u⟩ − f(u)
 * @conjugate f(y)
 */
export function conjugate(f: ConvexFunction): ConvexFunction {
  const known = conjugates.get(f);
  if (known) return known;
  const [primal, dual] = sidesOf(f);
  const swapped = fromSides(dual, primal);
  conjugates.set(swapped, f).set(f, swapped);
  return swapped;
}
