import type { ConvexFunction } from "../convex-function.js";
import { fromSides, sidesOf } from "./sides.js";

const originals = /* @__PURE__ */ new WeakMap<ConvexFunction, ConvexFunction>();

/**
 * The convex conjugate. Its prox is a closed form where `f` has one, and else comes from Moreau's
 * identity. Its value is NaN, for "unknown", when `f` has no `conjugateValue`.
 * `conjugate(conjugate(f))` is `f` itself.
 *
 * @formula f*(x) = sup ⟨x, u⟩ − f(u)
 * @conjugate f(y)
 */
export function conjugate(f: ConvexFunction): ConvexFunction {
  const original = originals.get(f);
  if (original) return original;
  const [primal, dual] = sidesOf(f);
  const swapped = fromSides(dual, primal);
  originals.set(swapped, f);
  return swapped;
}
