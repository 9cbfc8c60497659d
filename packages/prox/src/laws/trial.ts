import type { Side } from "../calculus/sides.js";
import { combine, norm } from "../numerics/vectors.js";

/** What the laws are tested on: one of f and f*, at two points and one step. */
export interface Trial {
  readonly h: Side;
  /** The conjugate of h. */
  readonly dual: Side;
  readonly v: Float64Array;
  readonly other: Float64Array;
  readonly step: number;
  /** The prox of h at v. */
  readonly p: Float64Array;
  /** The prox of h at the other point. */
  readonly q: Float64Array;
  /** The prox of the conjugate at v/step with the step 1/step, which is a subgradient of h at p. */
  readonly y: Float64Array;
  /** The length of a vector of the size of the function's own data. */
  readonly data: number;
  /** The relative error allowed. */
  readonly tolerance: number;
  /** The error allowed in p and q. That allowed in y is `slack / step`. */
  readonly slack: number;
}

/** A law returns what is wrong, or nothing. It passes over members that are absent. */
export type Law = (trial: Trial) => string | undefined;

export function trialOf(
  h: Side,
  dual: Side,
  v: Float64Array,
  other: Float64Array,
  step: number,
  dataScale: number,
  tolerance: number,
): Trial {
  const p = proxOf(h, v, step);
  const q = proxOf(h, other, step);
  const y = proxOf(dual, mix(1 / step, v, 0, v), 1 / step);
  const data = dataScale * Math.sqrt(v.length);
  const slack = tolerance * (norm(v) + norm(other) + norm(p) + norm(q) + (1 + step) * data);
  return { h, dual, v, other, step, p, q, y, data, tolerance, slack };
}

export function proxOf(h: Side, v: Float64Array, step: number): Float64Array {
  const out = new Float64Array(v.length);
  h.prox(v.slice(), step, out);
  return out;
}

/** a·u + b·v. */
export function mix(a: number, u: Float64Array, b: number, v: Float64Array): Float64Array {
  const out = new Float64Array(u.length);
  combine(out, a, u, b, v);
  return out;
}

export const distance = (u: Float64Array, v: Float64Array): number => norm(mix(1, u, -1, v));

/** The complaint about an error above what is allowed, or one that is NaN. */
export function beyond(what: string, error: number, allowed: number): string | undefined {
  if (error <= allowed) return undefined;
  return `${what} by ${error.toPrecision(3)}, where rounding explains ${allowed.toPrecision(3)}`;
}
