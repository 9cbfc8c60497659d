import { everywhere } from "../domain.js";
import { rescale, smallest } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { at, type Requirement } from "../parameters.js";
import { type CoordinateProx, withOneStep } from "../separable.js";
import type { Side } from "./sides.js";

/** A stretch multiplies the step by the square of its factor, which must still be a number. */
export const STRETCH: Requirement = [
  "from 1e-150 to 1e150 in magnitude",
  (t) => Math.abs(t) >= 1e-150 && Math.abs(t) <= 1e150,
];

/** x ↦ factor·h(x), for a factor > 0. */
export function multiplied(h: Side, factor: number): Side {
  const { value, separableProx, affineProx } = h;
  const scratch = workspace();
  return {
    size: h.size,
    value: value && ((x) => factor * value(x)),
    prox: (v, step, out) => h.prox(v, factor * step, out),
    separableProx:
      separableProx &&
      ((v, steps, out) => {
        const longer = scratch(v.length);
        rescale(longer, factor, steps);
        separableProx(v, longer, out);
      }),
    strongConvexity: h.strongConvexity && factor * h.strongConvexity,
    domainScale: h.domainScale,
    affineProx: affineProx && {
      directions: affineProx.directions,
      coefficients: (v, step, out) => affineProx.coefficients(v, factor * step, out),
    },
  };
}

/** x ↦ h(d·x), for a number d ≠ 0. */
export function stretched(h: Side, d: number): Side {
  const { value, domainScale, separableProx, affineProx } = h;
  const scratch = workspace();
  const inner = (x: Float64Array): Float64Array => {
    const u = scratch(x.length);
    rescale(u, d, x);
    return u;
  };
  return {
    size: h.size,
    value: value && ((x) => value(inner(x))),
    prox(v, step, out): void {
      rescale(out, d, v);
      h.prox(out, step * d * d, out);
      rescale(out, 1 / d, out);
    },
    separableProx:
      separableProx &&
      ((v, steps, out) => {
        const innerSteps = scratch(v.length);
        rescale(innerSteps, d * d, steps);
        rescale(out, d, v);
        separableProx(out, innerSteps, out);
        rescale(out, 1 / d, out);
      }),
    strongConvexity: h.strongConvexity && d * d * h.strongConvexity,
    domainScale: scaleThrough(domainScale, inner),
    affineProx: affineProx && {
      directions: affineProx.directions,
      coefficients(v, step, out): void {
        affineProx.coefficients(inner(v), step * d * d, out);
        for (let k = 1; k <= affineProx.directions.length; k++) out[k] /= d;
      },
    },
  };
}

/** x ↦ h(d₁x₁, …, dₙxₙ), which has a prox only if h is separable. */
export function stretchedEach(h: Side, d: Float64Array): Side | undefined {
  const { value, separableProx } = h;
  if (!separableProx) return undefined;
  const size = d.length;
  const scratch = new Float64Array(size);
  const inner = (x: Float64Array): Float64Array => {
    for (let i = 0; i < size; i++) scratch[i] = d[i] * x[i];
    return scratch;
  };
  const kernel: CoordinateProx = (v, steps, out) => {
    for (let i = 0; i < size; i++) {
      scratch[i] = at(steps, i) * d[i] * d[i];
      out[i] = d[i] * v[i];
    }
    separableProx(out, scratch, out);
    for (let i = 0; i < size; i++) out[i] /= d[i];
  };
  return {
    size,
    value: value && ((x) => value(inner(x))),
    prox: withOneStep(kernel),
    separableProx: kernel,
    strongConvexity: h.strongConvexity && h.strongConvexity * smallest(inner(d)),
    domainScale: scaleThrough(h.domainScale, inner),
  };
}

/** The domain scale of x ↦ h(Lx), from that of h and the linear map L. */
export function scaleThrough(
  scale: Side["domainScale"],
  map: (x: Float64Array) => Float64Array,
): Side["domainScale"] {
  return !scale || scale === everywhere ? scale : (x) => scale(map(x));
}
