import { dot, fillRandom, maxAbs } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate } from "@grpda/prox";
import { blocksOf, largestInBlocks } from "../problem/blocks.js";
import { FAR, meansNoBound, projectOntoDomain, supportOfDomain } from "../problem/domain.js";
import { addProduct, zeroSized } from "./gradient.js";

/**
 * An entry of a ray's image that cancels to this share of its terms counts as zero: it adds to the
 * violation, and not to the slope.
 */
export const CANCELLED = 1e-12;
/** The relative size of the random change that `hiddenTerms` makes to a normal. */
const PERTURBATION = 0.5;

/** Adds up the slopes that functions have far out along a ray. */
export class Recession {
  /** The sum of the slopes, and the size of its terms. */
  slope = 0;
  terms = 0;
  /** The largest change that an entry needed for the slopes to be finite, against its own terms. */
  violation = 0;
  /** Whether some slope came from a projection, and not from the pieces of a function. */
  isCurved = false;

  /**
   * Adds lim h(x + td)/t.
   *
   * @param sizes Those of the terms in each entry of d.
   */
  add(h: ConvexFunction, d: Float64Array, sizes: Float64Array): void {
    const parts = h.decompose?.(d.length) ?? { rest: h };
    const { rest, slope, curvature, Q, terms = [] } = parts;
    for (let i = 0; i < d.length; i++) {
      if (slope) this.addTerm(slope[i], d[i], sizes[i]);
      if (curvature?.[i]) this.addMiss(d[i], sizes[i]);
    }
    if (Q) {
      const image = addProduct(zeroSized(Q.rows), Q, { sums: d, sizes });
      for (let i = 0; i < d.length; i++) this.addMiss(image.sums[i], image.sizes[i]);
    }
    for (const { A, f } of terms) {
      const image = addProduct(zeroSized(A.rows), A, { sums: d, sizes });
      this.add(f, image.sums, image.sizes);
    }
    if (rest) this.addWhole(rest, d, sizes);
  }

  /** The same, without taking h apart. */
  addWhole(h: ConvexFunction, d: Float64Array, sizes: Float64Array): void {
    const others = d.slice();
    for (let i = 0; i < d.length; i++) {
      const pieces = d[i] === 0 ? undefined : h.linearPieces?.(i);
      if (!pieces) continue;
      const slope = farSlope(d[i] > 0 ? pieces : pieces.map((level) => -level).reverse());
      // Rounding must not be multiplied by a huge bound.
      if (slope < Infinity && Math.abs(d[i]) > CANCELLED * sizes[i]) {
        this.addTerm(slope, Math.abs(d[i]), sizes[i]);
      } else this.addMiss(d[i], sizes[i]);
      others[i] = 0;
    }
    if (maxAbs(others) === 0) return;
    this.isCurved = true;
    const blockSizes = largestInBlocks(blocksOf(h, d.length), sizes.slice());
    const dual = conjugate(h);
    const cleared = others.map((entry, i) => (Math.abs(entry) > CANCELLED * sizes[i] ? entry : 0));
    const { normal, contact } = nearestNormal(dual, cleared);
    for (let i = 0; i < d.length; i++) this.addMiss(others[i] - normal[i], blockSizes[i]);
    const slope = dual.conjugateValue ? supportOfDomain(dual, normal) : dot(normal, contact);
    const near = dual.conjugateValue ? projectOntoDomain(dual, cleared.fill(0)) : contact;
    this.slope += slope;
    this.terms += near.reduce((sum, entry, i) => sum + Math.abs(entry) * sizes[i], Math.abs(slope));
    if (dual.conjugateValue) this.terms += hiddenTerms(dual, normal, slope);
  }

  private addTerm(slope: number, entry: number, size: number): void {
    this.slope += slope * entry;
    this.terms += Math.abs(slope) * size;
  }

  private addMiss(miss: number, size: number): void {
    if (miss !== 0) this.violation = Math.max(this.violation, Math.abs(miss) / size);
  }
}

/**
 * The size of the terms that cancel in the support function of a domain, as a random change
 * of the normal reveals it.
 */
function hiddenTerms(h: ConvexFunction, normal: Float64Array, support: number): number {
  const sizes = [41, 42].map((seed) => {
    const perturbed = fillRandom(normal.slice(), seed).map(
      (r, i) => normal[i] * (1 + PERTURBATION * r),
    );
    return (
      Math.abs(supportOfDomain(h, nearestNormal(h, perturbed).normal) - support) / PERTURBATION
    );
  });
  return Math.max(0, ...sizes.filter(Number.isFinite));
}

/** The slope of the last piece on the right. */
function farSlope(pieces: readonly number[]): number {
  let last = pieces.length - 1;
  const isOpen = (): boolean =>
    pieces[last - 1] === Infinity || (pieces[last] === Infinity && meansNoBound(pieces[last - 1]));
  while (last > 0 && isOpen()) last -= 2;
  return pieces[last];
}

/** The nearest direction in which the domain of h is bounded, and the farthest point along it. */
export function nearestNormal(
  h: ConvexFunction,
  direction: Float64Array,
): { normal: Float64Array; contact: Float64Array } {
  // A power of two, so that an entry that is already normal comes back as it was.
  const factor = 2 ** Math.round(Math.log2(FAR / (maxAbs(direction) || 1)));
  const far = direction.map((entry) => factor * entry);
  const contact = projectOntoDomain(h, far);
  const pull = far.map((entry, i) => entry - contact[i]);
  const normal = pull.map((entry) => (Math.abs(entry) > 1e-40 * FAR ? entry / factor : 0));
  return { normal, contact };
}
