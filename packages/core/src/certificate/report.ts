import { maxAbs } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate } from "@grpda/prox";
import { projectOntoDomain } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import { type Saddle, termsOf } from "../problem/saddle.js";
import type { Result } from "../result.js";

/** Each term's value, dual and violation at a point, and the largest violation of all. */
export function termsAt(saddle: Saddle, { x, y, Kx }: Point): Pick<Result, "terms" | "violation"> {
  const terms = termsOf(saddle).map(({ start, rows, fConjugate }) => ({
    ...valueAndViolation(conjugate(fConjugate), Kx.subarray(start, start + rows)),
    dual: y.subarray(start, start + rows),
  }));
  const violation = terms.reduce(
    (most, term) => Math.max(most, term.violation),
    valueAndViolation(saddle.g, x).violation,
  );
  return { terms, violation };
}

/** g(x) + f(Kx), with f taken at the nearest point of its domain. */
export function objectiveAt({ g, fConjugate }: Saddle, { x, Kx }: Point): number {
  return g.value(x) + valueAndViolation(conjugate(fConjugate), Kx).value;
}

function valueAndViolation(
  h: ConvexFunction,
  v: Float64Array,
): { value: number; violation: number } {
  const value = h.value(v);
  if (Number.isFinite(value)) return { value, violation: 0 };
  const nearest = projectOntoDomain(h, v);
  const violation = maxAbs(nearest.map((entry, i) => entry - v[i]));
  return { value: h.value(nearest), violation };
}
