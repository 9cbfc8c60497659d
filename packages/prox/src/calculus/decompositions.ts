import type { ConvexFunction, Decomposition } from "../convex-function.js";
import { product, scaledEntries } from "../matrices/triplets.js";
import { filled } from "../numerics/vectors.js";
import { at } from "../parameters.js";

// What each rule of the calculus does to the parts of a function. A rule passes itself in, to be
// applied to the rest and to the terms.

/** The parts with Σ (curvatureᵢ/2)·xᵢ² + slopeᵢ·xᵢ added. */
export function withQuadratic(
  parts: Decomposition,
  curvature: Float64Array | undefined,
  slope: Float64Array,
): Decomposition {
  return { ...parts, curvature: sum(parts.curvature, curvature), slope: sum(parts.slope, slope) };
}

/** The parts of x ↦ h(x − c). */
export function shiftedParts(
  parts: Decomposition,
  c: Float64Array,
  translate: (f: ConvexFunction, center: Float64Array) => ConvexFunction,
): Decomposition {
  const { rest, curvature, slope, Q, terms } = parts;
  const gradientAtCenter = sum(
    curvature?.map((entry, i) => entry * c[i]),
    Q && product(Q, c),
  );
  return {
    ...parts,
    rest: rest && translate(rest, c),
    slope: sum(
      slope,
      gradientAtCenter?.map((entry) => -entry),
    ),
    terms: terms?.map(({ A, f }) => ({ A, f: translate(f, product(A, c)) })),
  };
}

/** The parts of x ↦ factor·h(x). */
export function multipliedParts(
  parts: Decomposition,
  factor: number,
  scale: (f: ConvexFunction) => ConvexFunction,
): Decomposition {
  const { rest, curvature, slope, Q, terms } = parts;
  return {
    ...parts,
    rest: rest && scale(rest),
    curvature: curvature?.map((entry) => factor * entry),
    slope: slope?.map((entry) => factor * entry),
    Q: Q && scaledEntries(Q, () => factor),
    terms: terms?.map(({ A, f }) => ({ A, f: scale(f) })),
  };
}

/** The parts of x ↦ h(d₁x₁, …, dₙxₙ), where `d` may be one number for all coordinates. */
export function stretchedParts(
  parts: Decomposition,
  d: Float64Array,
  precompose: (f: ConvexFunction) => ConvexFunction,
): Decomposition {
  const { rest, curvature, slope, Q, terms } = parts;
  return {
    ...parts,
    rest: rest && precompose(rest),
    curvature: curvature?.map((entry, i) => entry * at(d, i) ** 2),
    slope: slope?.map((entry, i) => entry * at(d, i)),
    Q: Q && scaledEntries(Q, (i, j) => at(d, i) * at(d, j)),
    terms: terms?.map(({ A, f }) => ({ A: scaledEntries(A, (_, j) => at(d, j)), f })),
  };
}

/** The parts with (w/2)‖x − c‖² added, where `w` and `c` may each be one number. */
export function curvedParts(
  parts: Decomposition,
  w: Float64Array,
  c: Float64Array,
  length: number,
): Decomposition {
  const curvature = filled(w, length);
  const slope = curvature.map((weight, i) => -weight * at(c, i));
  return withQuadratic(parts, curvature, slope);
}

function sum(a: Float64Array | undefined, b: Float64Array | undefined): Float64Array | undefined {
  return a && b ? a.map((entry, i) => entry + b[i]) : (a ?? b);
}
