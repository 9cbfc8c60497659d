import {
  InputError,
  type LinearOperator,
  type MatrixLike,
  toOperator,
  verticalStack,
} from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate, separableSum } from "@grpda/prox";
import type { Saddle } from "./saddle.js";

/** The term f(Kx), with f given directly or through its conjugate. */
export type Term =
  | { readonly K: MatrixLike; readonly f: ConvexFunction }
  | { readonly K: MatrixLike; readonly fConjugate: ConvexFunction };

/** min g(x) + f(Kx), or min g(x) + Σ fᵢ(Kᵢx). With several terms, y is their duals end to end. */
export type Problem = { readonly g: ConvexFunction } & (Term | { readonly terms: readonly Term[] });

/** Checks a problem, and puts it in the form that methods work on. */
export function toSaddle(problem: Problem): Saddle {
  checkObject(problem, "problem", "{ K, g, f }");
  const { K, fConjugate } = "terms" in problem ? stack(problem) : readTerm(problem, "");
  checkFunction(problem.g, "g", K, "columns");
  return { K, g: problem.g, fConjugate };
}

function readTerm(term: Term, prefix: string): Omit<Saddle, "g"> {
  const K = toOperator(term.K, `${prefix}K`);
  const { f, fConjugate } = term as { f?: ConvexFunction; fConjugate?: ConvexFunction };
  if (f !== undefined && fConjugate !== undefined) {
    throw new InputError(`${prefix}f`, `Give ${prefix}f or ${prefix}fConjugate, not both`);
  }
  if (fConjugate !== undefined) {
    return { K, fConjugate: checkFunction(fConjugate, `${prefix}fConjugate`, K, "rows") };
  }
  return { K, fConjugate: conjugate(checkFunction(f, `${prefix}f`, K, "rows")) };
}

function stack(problem: { readonly terms: readonly Term[] }): Omit<Saddle, "g"> {
  if ("K" in problem || "f" in problem || "fConjugate" in problem) {
    throw new InputError("terms", "Give terms, or K and f, not both");
  }
  if (!Array.isArray(problem.terms) || problem.terms.length === 0) {
    throw new InputError("terms", "terms must be an array of at least one { K, f }");
  }
  const terms = problem.terms.map((term, i) => {
    checkObject(term, `terms[${i}]`, "{ K, f }");
    return readTerm(term, `terms[${i}].`);
  });
  const { columns } = terms[0].K;
  const misfit = terms.findIndex(({ K }) => K.columns !== columns);
  if (misfit >= 0) {
    const counts = `has ${terms[misfit].K.columns} columns, but terms[0].K has ${columns}`;
    throw new InputError(`terms[${misfit}].K`, `terms[${misfit}].K ${counts}`);
  }
  if (terms.length === 1) return terms[0];
  return {
    K: verticalStack(terms.map(({ K }) => K)),
    fConjugate: separableSum(
      terms.map(({ fConjugate }) => fConjugate),
      terms.map(({ K }) => K.rows),
    ),
  };
}

function checkObject(value: unknown, argument: string, form: string): void {
  if (typeof value === "object" && value !== null) return;
  throw new InputError(argument, `${argument} must be ${form}, not ${show(value)}`);
}

function checkFunction(
  h: ConvexFunction | undefined,
  argument: string,
  K: LinearOperator,
  side: "rows" | "columns",
): ConvexFunction {
  if (typeof h?.prox !== "function" || typeof h.value !== "function") {
    const form = "a convex function, with value(x) and prox(v, step, out)";
    throw new InputError(argument, `${argument} must be ${form}, not ${show(h)}`);
  }
  if (h.size !== undefined && h.size !== K[side]) {
    const needed = `needs ${K[side]}, because K is ${K.rows}×${K.columns}`;
    throw new InputError(argument, `${argument} takes ${h.size} entries but ${needed}`);
  }
  return h;
}
