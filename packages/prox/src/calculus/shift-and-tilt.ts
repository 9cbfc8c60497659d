import type { AffineProx, ConvexFunction } from "../convex-function.js";
import { everywhere, scaleIntoCone } from "../domain.js";
import { lazyUnits } from "../matrices/column-units.js";
import { combine, directionsOf, dot, filled, maxNorm } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { at, checkLength, FINITE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { shiftedParts, withQuadratic } from "./decompositions.js";
import { forgivingValue } from "./forgiving-value.js";
import { changedPieces, unchanged } from "./linear-pieces.js";
import { fromSides, lifted, partsOf, type Side, sidesOf } from "./sides.js";

/** The vector by which a function is shifted or tilted, and the length of x that results. */
export interface Offset {
  readonly entries: Float64Array;
  readonly size: number | undefined;
}

export function checkedOffset(name: string, offset: PerCoordinate, h: Side): Offset {
  const entries = perCoordinate(name, offset, FINITE);
  if (typeof offset === "number") return { entries, size: h.size };
  checkLength(name, entries.length, h.size);
  return { entries, size: entries.length };
}

/** The two sides of x ↦ h(x − c), from those of h. */
export function translated(h: Side, dual: Side, offset: Offset): [Side, Side] {
  return [shifted(h, dual, offset), tilted(dual, h, offset)];
}

function translatedBy(f: ConvexFunction, entries: Float64Array): ConvexFunction {
  return fromSides(...translated(...sidesOf(f), { entries, size: entries.length }));
}

/** x ↦ h(x − c). */
function shifted(h: Side, dual: Side, offset: Offset): Side {
  const { entries: c, size } = offset;
  const { decompose, affineProx } = h;
  const scratch = workspace();
  const moved = (x: Float64Array, out = scratch(x.length)): Float64Array => {
    combine(out, 1, x, -1, c);
    return out;
  };
  const forgiving = forgivingValue(h, undefined, lazyUnits(dual.decompose));
  const value: Side["value"] = forgiving && ((x) => forgiving(moved(x), c));
  return {
    size,
    value,
    prox(v, step, out): void {
      h.prox(moved(v, out), step, out);
      combine(out, 1, out, 1, c);
    },
    ...lifted(h, (prox) => (v, steps, out) => {
      prox(moved(v, out), steps, out);
      combine(out, 1, out, 1, c);
    }),
    decompose: decompose && ((n) => shiftedParts(decompose(n), filled(c, n), translatedBy)),
    linearPieces: changedPieces(h.linearPieces, unchanged, (kink, i) => kink + at(c, i)),
    strongConvexity: h.strongConvexity,
    domainScale: shiftedDomainScale(h, offset, value),
    affineProx: withDirection(affineProx, offset, (inner, v, step, out) => {
      inner.coefficients(moved(v), step, out);
      return 1 - out[0];
    }),
  };
}

/** x ↦ h(x) + ⟨a, x⟩. */
function tilted(h: Side, dual: Side, offset: Offset): Side {
  const { entries: a, size } = offset;
  const { value, affineProx } = h;
  const scratch = workspace();
  return {
    size,
    value: value && ((x) => value(x) + dot(a, x)),
    prox(v, step, out): void {
      combine(out, 1, v, -step, a);
      h.prox(out, step, out);
    },
    ...lifted(h, (prox) => (v, steps, out) => {
      for (let i = 0; i < v.length; i++) out[i] = v[i] - steps[i] * at(a, i);
      prox(out, steps, out);
    }),
    decompose: (n) => withQuadratic(partsOf(h, dual, n), undefined, filled(a, n)),
    linearPieces: changedPieces(h.linearPieces, (slope, i) => slope + at(a, i), unchanged),
    strongConvexity: h.strongConvexity,
    domainScale: h.domainScale,
    affineProx: withDirection(affineProx, offset, (inner, v, step, out) => {
      const u = scratch(v.length);
      combine(u, 1, v, -step, a);
      inner.coefficients(u, step, out);
      return -step * out[0];
    }),
  };
}

/** An affine prox with one more direction, whose coefficient `fill` returns after the others. */
export function withDirection(
  inner: AffineProx | undefined,
  { entries, size }: Offset,
  fill: (inner: AffineProx, v: Float64Array, step: number, out: Float64Array) => number,
): AffineProx | undefined {
  const added = inner && directionsOf(entries, size);
  if (!inner || !added) return undefined;
  const others = new Float64Array(inner.directions.length + 1);
  return {
    directions: [...inner.directions, ...added],
    coefficients(v, step, out): void {
      const last = fill(inner, v, step, others);
      out.set(others);
      if (added.length > 0) out[others.length] = last;
    },
  };
}

/** A shifted domain has no formula for its scale. If it still holds the origin, bisect. */
function shiftedDomainScale(
  h: Side,
  offset: Offset,
  shiftedValue: Side["value"],
): Side["domainScale"] {
  const { entries: c, size } = offset;
  const { value } = h;
  if (h.domainScale === everywhere || maxNorm(c) === 0) return h.domainScale;
  // With no size, only a separable function can be asked about the origin once for all lengths.
  if (!value || !shiftedValue || !(size || h.separableProx)) return undefined;
  const scratch = workspace();
  const isInside = (t: number, x: Float64Array): boolean => {
    const u = scratch(x.length);
    combine(u, t, x, -1, c);
    return value(u) < Infinity;
  };
  if (!isInside(0, new Float64Array(size ?? 1))) return undefined;
  return (x) => {
    const whole = shiftedValue(x);
    if (whole !== Infinity) return scaleIntoCone(whole);
    // Halve until inside, so that a small t is found to as many digits as a large one.
    let t = 0.5;
    while (!isInside(t, x)) {
      t /= 2;
      if (t < 1e-30) return 0;
    }
    for (let width = t / 2; width > Number.EPSILON * t; width /= 2) {
      if (isInside(t + width, x)) t += width;
    }
    return t;
  };
}
