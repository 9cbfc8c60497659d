import { everywhere } from "../domain.js";
import { rescale } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import type { Side } from "./sides.js";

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

/** The domain scale of x ↦ h(Lx), from that of h and the linear map L. */
export function scaleThrough(
  scale: Side["domainScale"],
  map: (x: Float64Array) => Float64Array,
): Side["domainScale"] {
  return !scale || scale === everywhere ? scale : (x) => scale(map(x));
}
