import type { ConvexFunction } from "../convex-function.js";
import { indicator, roundingOfSum, scaleIntoCone } from "../domain.js";
import { norm, rescale } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";

/** out ← a projection of v. `out` may be `v`. */
type Projection = (v: Float64Array, out: Float64Array) => void;

/**
 * A cone, from the projections onto it and onto its polar, whose indicator is the conjugate.
 * A vector is the sum of the two, so each is its distance from the other cone.
 */
export function cone(project: Projection, projectPolar: Projection): ConvexFunction {
  const scratch = workspace();
  const vanishes = (part: Projection, x: Float64Array): number => {
    const rest = scratch(x.length);
    part(x, rest);
    return indicator(norm(rest) - roundingOfSum(x.length) * norm(x));
  };
  return withConeScales({
    value: (x) => vanishes(projectPolar, x),
    conjugateValue: (y) => vanishes(project, y),
    prox: (v, _step, out) => project(v, out),
    conjugateProx: (v, _step, out) => projectPolar(v, out),
  });
}

/** A cone whose polar is its negative. */
export function selfDualCone(project: Projection): ConvexFunction {
  return cone(project, (v, out) => {
    rescale(out, -1, v);
    project(out, out);
    rescale(out, -1, out);
  });
}

export function withConeScales(set: ConvexFunction): ConvexFunction {
  const { value, conjugateValue } = set;
  return {
    ...set,
    domainScale: (x) => scaleIntoCone(value(x)),
    conjugateDomainScale: conjugateValue && ((y) => scaleIntoCone(conjugateValue(y))),
  };
}
