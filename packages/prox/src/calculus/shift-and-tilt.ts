import type { AffineProx } from "../convex-function.js";
import { everywhere } from "../domain.js";
import { combine, dot, rescale } from "../numerics/vectors.js";
import { workspace } from "../numerics/workspace.js";
import { at, checkLength, FINITE, type PerCoordinate, perCoordinate } from "../parameters.js";
import { forgivingValue } from "./forgiving-value.js";
import type { Side } from "./sides.js";

/** The vector by which a function is shifted or tilted, and the length of x that results. */
export interface Offset {
  readonly entries: Float64Array;
  readonly size: number | undefined;
}

export function checkedOffset(name: string, offset: PerCoordinate, h: Side): Offset {
  const entries = perCoordinate(name, offset, FINITE);
  if (typeof offset !== "number") {
    checkLength(name, entries.length, h.size);
    return { entries, size: entries.length };
  }
  return { entries: h.size ? new Float64Array(h.size).fill(offset) : entries, size: h.size };
}

/** x ↦ h(x − c). */
export function shifted(h: Side, { entries: c, size }: Offset): Side {
  const { separableProx, affineProx } = h;
  const scratch = workspace();
  const moved = (x: Float64Array, out = scratch(x.length)): Float64Array => {
    combine(out, 1, x, -1, c);
    return out;
  };
  const value = forgivingValue(h);
  return {
    size,
    value: value && ((x) => value(moved(x), c)),
    prox(v, step, out): void {
      h.prox(moved(v, out), step, out);
      combine(out, 1, out, 1, c);
    },
    separableProx:
      separableProx &&
      ((v, steps, out) => {
        separableProx(moved(v, out), steps, out);
        combine(out, 1, out, 1, c);
      }),
    strongConvexity: h.strongConvexity,
    domainScale: shiftedDomainScale(h, c, size),
    affineProx: withDirection(affineProx, c, size, (inner, v, step, out) => {
      inner.coefficients(moved(v), step, out);
      return 1 - out[0];
    }),
  };
}

/** x ↦ h(x) + ⟨a, x⟩. */
export function tilted(h: Side, { entries: a, size }: Offset): Side {
  const { value, separableProx, affineProx } = h;
  const scratch = workspace();
  return {
    size,
    value: value && ((x) => value(x) + dot(a, x)),
    prox(v, step, out): void {
      combine(out, 1, v, -step, a);
      h.prox(out, step, out);
    },
    separableProx:
      separableProx &&
      ((v, steps, out) => {
        for (let i = 0; i < v.length; i++) out[i] = v[i] - steps[i] * at(a, i);
        separableProx(out, steps, out);
      }),
    strongConvexity: h.strongConvexity,
    domainScale: h.domainScale,
    affineProx: withDirection(affineProx, a, size, (inner, v, step, out) => {
      const u = scratch(v.length);
      combine(u, 1, v, -step, a);
      inner.coefficients(u, step, out);
      return -step * out[0];
    }),
  };
}

/** An affine prox with one more direction, whose coefficient `fill` returns after the others. */
function withDirection(
  inner: AffineProx | undefined,
  direction: Float64Array,
  size: number | undefined,
  fill: (inner: AffineProx, v: Float64Array, step: number, out: Float64Array) => number,
): AffineProx | undefined {
  if (!inner || !size) return undefined;
  const others = new Float64Array(inner.directions.length + 1);
  return {
    directions: [...inner.directions, direction],
    coefficients(v, step, out): void {
      out[others.length] = fill(inner, v, step, others);
      out.set(others);
    },
  };
}

/** A shifted domain has no formula for its scale. If it still holds the origin, bisect. */
function shiftedDomainScale(h: Side, c: Float64Array, size?: number): Side["domainScale"] {
  const { value } = h;
  if (h.domainScale === everywhere) return everywhere;
  // With no size, only a separable function can be asked about the origin once for all lengths.
  if (!value || !(size || h.separableProx)) return undefined;
  const scratch = workspace();
  const origin = scratch(c.length);
  rescale(origin, -1, c);
  if (!(value(origin) < Infinity)) return undefined;
  const valueAt = (t: number, x: Float64Array): number => {
    const u = scratch(x.length);
    combine(u, t, x, -1, c);
    return value(u);
  };
  return (x) => {
    const whole = valueAt(1, x);
    if (whole !== Infinity) return Number.isNaN(whole) ? whole : 1;
    let inside = 0;
    for (let width = 0.5; width > Number.EPSILON / 4; width /= 2) {
      if (valueAt(inside + width, x) < Infinity) inside += width;
    }
    return inside;
  };
}
