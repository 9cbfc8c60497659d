import type { ConvexFunction } from "../convex-function.js";
import { InputError } from "../input-error.js";
import { probe } from "../numerics/probe.js";
import { combine, norm } from "../numerics/vectors.js";
import { type Side, sidesOf } from "./sides.js";

/** For a set that fits any length: a multiple of every small group size. */
const PROBE_LENGTH = 840;

/** The sides of an indicator. Its prox ignores the step, and its value there is zero. */
export function sidesOfSet(set: ConvexFunction): [indicator: Side, support: Side] {
  const sides = sidesOf(set, "set");
  const v = probe(set.size ?? PROBE_LENGTH);
  const [near, far] = [v.slice(), v.slice()];
  try {
    set.prox(v, 1e-3, near);
  } catch (error) {
    // The set refuses a vector of this length, so the probe can tell nothing.
    if (error instanceof InputError && set.size === undefined) return sides;
    throw error;
  }
  set.prox(v, 1e3, far);
  combine(far, 1, far, -1, near);
  if (norm(far) > 1e-9 * (norm(v) + norm(near)) || Math.abs(set.value(near)) > 0) {
    throw new InputError("set", "set must be the indicator of a set, such as box() or l2Ball().");
  }
  return sides;
}
