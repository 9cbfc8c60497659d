import { type ConvexFunction, conjugate, fromProx } from "@grpda/prox";
import { hardPartOf, projectOntoDomain, supportOfDomain } from "./domain.js";
import type { Saddle } from "./saddle.js";

/** The problem of finding any feasible point: each function becomes the indicator of its domain. */
export function feasibilityProblem({ K, g, fConjugate }: Saddle): Saddle {
  return {
    K,
    g: domainOf(hardPartOf(g, K.columns)),
    fConjugate: conjugate(domainOf(hardPartOf(conjugate(fConjugate), K.rows))),
  };
}

function domainOf(h: ConvexFunction): ConvexFunction {
  const { linearPieces, separableProx } = h;
  const project = (v: Float64Array, _: unknown, out: Float64Array): void =>
    out.set(projectOntoDomain(h, v));
  return fromProx(project, {
    value: (x) => (h.value(x) === Infinity ? Infinity : 0),
    conjugateValue: h.conjugateValue && ((y): number => supportOfDomain(h, y)),
    separableProx: separableProx && project,
    linearPieces:
      linearPieces &&
      ((i): number[] | undefined =>
        h.linearPieces?.(i)?.map((level, k) => (k % 2 || !Number.isFinite(level) ? level : 0))),
  });
}
