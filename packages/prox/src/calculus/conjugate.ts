import type { ConvexFunction } from "../convex-function.js";
import { fromSides, sidesOf } from "./sides.js";

/** A function's conjugate, which stands only while the function's own members are the same. */
interface Remembered {
  readonly conjugate: ConvexFunction;
  readonly members: readonly unknown[];
}

const remembered = /* @__PURE__ */ new WeakMap<ConvexFunction, Remembered>();

/**
 * The convex conjugate. Its prox is a closed form where `f` has one, and else comes from Moreau's
 * identity. Its value is NaN, for "unknown", when `f` has no `conjugateValue`.
 * `conjugate(conjugate(f))` is `f` itself.
 *
 * @formula sup over u of ⟨x, u⟩ − f(u)
 * @conjugate f(y)
 */
export function conjugate(f: ConvexFunction): ConvexFunction {
  const known = remembered.get(f);
  if (known && hasMembers(f, known.members)) return known.conjugate;
  const [primal, dual] = sidesOf(f);
  const swapped = fromSides(dual, primal);
  remembered.set(f, { conjugate: swapped, members: Object.values(f) });
  remembered.set(swapped, { conjugate: f, members: Object.values(swapped) });
  return swapped;
}

function hasMembers(f: ConvexFunction, members: readonly unknown[]): boolean {
  const now = Object.values(f);
  return now.length === members.length && now.every((member, k) => Object.is(member, members[k]));
}
