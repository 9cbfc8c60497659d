import type { Decomposition, Triplets } from "@grpda/prox";
import type { Point } from "../problem/point.js";

/** A vector of sums, with the size of the terms in each. */
export interface Sized {
  readonly sums: Float64Array;
  readonly sizes: Float64Array;
}

/** Adds the product of A, or of its transpose, with v to `out`. */
export function addProduct(out: Sized, A: Triplets, v: Sized, isTransposed = false): Sized {
  const [to, from] = isTransposed
    ? [A.columnIndices, A.rowIndices]
    : [A.rowIndices, A.columnIndices];
  for (let k = 0; k < A.values.length; k++) {
    out.sums[to[k]] += A.values[k] * v.sums[from[k]];
    out.sizes[to[k]] += Math.abs(A.values[k]) * v.sizes[from[k]];
  }
  return out;
}

export function zeroSized(length: number): Sized {
  return { sums: new Float64Array(length), sizes: new Float64Array(length) };
}

/**
 * The largest entry of ∇g(x) + Kᵀy against its own terms, for a g that is a quadratic with a matrix;
 * else 0. Such a g ties all its coordinates into one block, whose largest entry would hide the rest.
 */
export function gradientMiss(
  parts: Decomposition | undefined,
  { x, KTy }: Point,
  columnSizes: Float64Array,
): number {
  const gradient =
    (parts?.Q ?? parts?.terms) && gradientOf(parts, { sums: x, sizes: x.map(Math.abs) });
  if (!gradient) return 0;
  return gradient.sums.reduce(
    (most, entry, j) =>
      Math.max(most, Math.abs(entry + KTy[j]) / (gradient.sizes[j] + columnSizes[j]) || 0),
    0,
  );
}

function gradientOf(parts: Decomposition | undefined, v: Sized): Sized | undefined {
  if (!parts || parts.rest) return undefined;
  const { slope, curvature, Q, terms = [] } = parts;
  const gradient = {
    sums: v.sums.map((entry, j) => (slope?.[j] ?? 0) + (curvature?.[j] ?? 0) * entry),
    sizes: v.sizes.map((size, j) => Math.abs(slope?.[j] ?? 0) + (curvature?.[j] ?? 0) * size),
  };
  if (Q) addProduct(gradient, Q, v);
  for (const { A, f } of terms) {
    const inner = gradientOf(f.decompose?.(A.rows), addProduct(zeroSized(A.rows), A, v));
    if (!inner) return undefined;
    addProduct(gradient, A, inner, true);
  }
  return gradient;
}
