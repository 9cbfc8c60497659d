import type { ConvexFunction } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { InputError } from "../input-error.js";
import { rescale, smallest } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { at, type Requirement } from "../parameters.js";
import { type CoordinateProx, withOneStep } from "../separable.js";
import { multipliedParts, stretchedParts } from "./decompositions.js";
import { changedPieces, stretchedPieces, unchanged } from "./linear-pieces.js";
import { fromSides, lifted, type Side, sidesOf } from "./sides.js";

/** A stretch multiplies the step by the square of its factor, which must still be a number. */
export const STRETCH: Requirement = [
  "from 1e-150 to 1e150 in magnitude",
  (t) => Math.abs(t) >= 1e-150 && Math.abs(t) <= 1e150,
];

/** factor·f(x), for a factor > 0. */
export function scaled(f: ConvexFunction, factor: number): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  return fromSides(multiplied(primal, factor), multiplied(stretched(dual, 1 / factor), factor));
}

/** f(d·x), for a number d ≠ 0 or, if f is separable, one for each coordinate. */
export function precomposed(f: ConvexFunction, d: number | Float64Array): ConvexFunction {
  const [primal, dual] = sidesOf(f);
  if (typeof d === "number") return fromSides(stretched(primal, d), stretched(dual, 1 / d));
  const inverses = d.map((entry) => 1 / entry);
  return fromSides(stretchedEach(primal, d), stretchedEach(dual, inverses));
}

/** x ↦ factor·h(x), for a factor > 0. */
function multiplied(h: Side, factor: number): Side {
  const { value, decompose, affineProx } = h;
  const scratch = workspace();
  return {
    size: h.size,
    value: value && ((x) => factor * value(x)),
    prox: (v, step, out) => h.prox(v, factor * step, out),
    ...lifted(h, (prox) => (v, steps, out) => {
      const longer = scratch(v.length);
      rescale(longer, factor, steps);
      prox(v, longer, out);
    }),
    decompose:
      decompose && ((n) => multipliedParts(decompose(n), factor, (f) => scaled(f, factor))),
    linearPieces: changedPieces(h.linearPieces, (slope) => factor * slope, unchanged),
    strongConvexity: h.strongConvexity && factor * h.strongConvexity,
    domainScale: h.domainScale,
    affineProx: affineProx && {
      directions: affineProx.directions,
      coefficients: (v, step, out) => affineProx.coefficients(v, factor * step, out),
    },
  };
}

/** x ↦ h(d·x), for a number d ≠ 0. */
function stretched(h: Side, d: number): Side {
  const { value, domainScale, decompose, affineProx } = h;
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
    ...lifted(h, (prox) => (v, steps, out) => {
      const innerSteps = scratch(v.length);
      rescale(innerSteps, d * d, steps);
      rescale(out, d, v);
      prox(out, innerSteps, out);
      rescale(out, 1 / d, out);
    }),
    decompose:
      decompose &&
      ((n) => stretchedParts(decompose(n), Float64Array.of(d), (f) => precomposed(f, d))),
    linearPieces: stretchedPieces(h.linearPieces, () => d),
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
function stretchedEach(h: Side, d: Float64Array): Side {
  const { value, separableProx, decompose } = h;
  if (!separableProx) {
    throw new InputError("factor", "factor must be a single number, since f is not separable.");
  }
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
    decompose: decompose && ((n) => stretchedParts(decompose(n), d, (f) => precomposed(f, d))),
    linearPieces: stretchedPieces(h.linearPieces, (i) => d[i]),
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
