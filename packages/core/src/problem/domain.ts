import { maxAbs } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate, zero } from "@grpda/prox";

/**
 * At this step a prox is the projection onto the domain. Any shorter move than `move` is ignored.
 */
const VANISHING = { step: 1e-180, move: 1e-130 };
/**
 * A distance beyond all finite data. Projecting so far a point shows where a domain is unbounded.
 */
export const FAR = 1e110;

/** Whether a bound is one of the numbers that people write for none. */
export function meansNoBound(bound: number): boolean {
  return bound === 1e20 || bound === 1e30 || bound >= 1e300;
}

/** Whether an entry of v has come up against a bound of h that stands for none. */
export function reachesNoBound(h: ConvexFunction, v: Float64Array): boolean {
  if (maxAbs(v) < 1e19) return false;
  const rest = hardPartOf(h, v.length);
  return v.some((entry, i) => {
    const side = Math.sign(entry);
    const pieces = rest.linearPieces?.(i) ?? [];
    const isOpenEnd = (level: number, k: number): boolean =>
      k % 2 === 1 && pieces[k + side] === side * Infinity && pieces[k - 2 * side] !== level;
    return pieces.some(
      (level, k) => meansNoBound(side * level) && isOpenEnd(level, k) && entry / level > 0.99,
    );
  });
}

export function projectOntoDomain(h: ConvexFunction, v: Float64Array): Float64Array {
  const out = new Float64Array(v.length);
  h.prox(v, VANISHING.step, out);
  for (let i = 0; i < v.length; i++) {
    if (out[i] === v[i]) continue;
    // A function with a large offset rounds even the entries that it should leave alone.
    if (Math.abs(out[i] - v[i]) < VANISHING.move || isWithin(h.linearPieces?.(i), v[i]))
      out[i] = v[i];
  }
  return out;
}

function isWithin(pieces: readonly number[] | undefined, value: number): boolean {
  for (let k = 0; pieces && k < pieces.length; k += 2) {
    const isBetween = !(value < pieces[k - 1] || value > pieces[k + 1]);
    if (isBetween && Number.isFinite(pieces[k])) return true;
  }
  return false;
}

/** h without its quadratic parts. It has the same domain, and its coordinates may be separable. */
export function hardPartOf(h: ConvexFunction, length: number): ConvexFunction {
  const parts = h.decompose?.(length);
  const isQuadratic = parts?.terms?.every(({ A, f }) => f.decompose && !f.decompose(A.rows).rest);
  return parts && isQuadratic !== false ? (parts.rest ?? zero()) : h;
}

/** sup ⟨y, u⟩ over the domain of h, which is the slope of h* far out along y. NaN if h* is unknown. */
export function supportOfDomain(h: ConvexFunction, y: Float64Array): number {
  const t = FAR / (maxAbs(y) || 1);
  const base = projectOntoDomain(conjugate(h), new Float64Array(y.length));
  const at = (factor: number): number =>
    h.conjugateValue?.(y.map((entry, i) => base[i] + factor * entry)) ?? Number.NaN;
  const farther = at(2 * t);
  return farther === Infinity ? farther : (farther - at(t)) / t;
}

/** The largest finite bound of the domain that a far point runs into, or 0. */
export function farthestBound(h: ConvexFunction, length: number): number {
  const [top, bottom] = [FAR, -FAR].map((far) => {
    const corner = projectOntoDomain(h, new Float64Array(length).fill(far));
    // A cone leaves the rounding of a far point behind, which is no bound.
    return maxAbs(corner.map((entry) => (Math.abs(entry) < 1e-40 * FAR ? entry : 0)));
  });
  return Math.max(top, bottom);
}

/** Whether h seems to have one value on all of its domain, as an indicator has. It looks far to either side of v. */
export function isConstantOnDomain(h: ConvexFunction, v: Float64Array): boolean {
  const reach = maxAbs(v) || 1;
  const [above, below] = [reach, -reach].map((move) =>
    h.value(
      projectOntoDomain(
        h,
        v.map((entry) => entry + move),
      ),
    ),
  );
  const here = h.value(projectOntoDomain(h, v));
  return ![above, below].some((value) => Number.isFinite(value - here) && value !== here);
}
