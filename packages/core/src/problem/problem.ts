import {
  InputError,
  type LinearOperator,
  type MatrixLike,
  toOperator,
  verticalStack,
} from "@grpda/linalg";
import { checkNumber, show } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate, separableSum } from "@grpda/prox";
import { checkProx } from "./contracts.js";
import type { Saddle } from "./saddle.js";

/** The term f(Kx), with f given directly or through its conjugate. */
export type Term =
  | { readonly K: MatrixLike; readonly f: ConvexFunction }
  | { readonly K: MatrixLike; readonly fConjugate: ConvexFunction };

/** min g(x) + f(Kx), or min g(x) + Σ fᵢ(Kᵢx). With several terms, y is their duals end to end. */
export type Problem = { readonly g: ConvexFunction } & (Term | { readonly terms: readonly Term[] });

/** Options that would change the answer, and so must not be overlooked in the wrong argument. */
const MISPLACED = ["method", "tolerance", "absoluteTolerance", "maxIterations", "timeLimit"];

/**
 * Checks a problem, and puts it in the form that methods work on.
 *
 * @param isTrusted Spares the functions a trial of their proxes.
 */
export function toSaddle(problem: Problem, isTrusted = false): Saddle {
  checkObject(problem, "problem", "{ K, g, f }");
  const option = MISPLACED.find((name) => name in problem);
  if (option) throw new InputError(option, `${option} belongs in the options, not in the problem`);
  const { K, fConjugate } = hasTerms(problem)
    ? stack(problem, isTrusted)
    : readTerm(problem, "", isTrusted);
  checkFunction(problem.g, "g", K, "columns", isTrusted);
  return { K, g: problem.g, fConjugate };
}

function hasTerms(problem: object): problem is { readonly terms: readonly Term[] } {
  return "terms" in problem && problem.terms !== undefined;
}

function readTerm(term: Term, prefix: string, isTrusted: boolean): Omit<Saddle, "g"> {
  const K = toOperator(term.K, `${prefix}K`);
  const { f, fConjugate } = term as { f?: ConvexFunction; fConjugate?: ConvexFunction };
  if (f !== undefined && fConjugate !== undefined) {
    throw new InputError(`${prefix}f`, `Give ${prefix}f or ${prefix}fConjugate, not both`);
  }
  if (fConjugate !== undefined) {
    return {
      K,
      fConjugate: checkFunction(fConjugate, `${prefix}fConjugate`, K, "rows", isTrusted),
    };
  }
  return { K, fConjugate: conjugate(checkFunction(f, `${prefix}f`, K, "rows", isTrusted)) };
}

function stack(
  problem: { readonly terms: readonly Term[] },
  isTrusted: boolean,
): Omit<Saddle, "g"> {
  if (["K", "f", "fConjugate"].some((name) => Reflect.get(problem, name) !== undefined)) {
    throw new InputError("terms", "Give terms, or K and f, not both");
  }
  if (!Array.isArray(problem.terms) || problem.terms.length === 0) {
    throw new InputError("terms", "terms must be an array of at least one { K, f }");
  }
  const terms = problem.terms.map((term, i) => {
    checkObject(term, `terms[${i}]`, "{ K, f }");
    return readTerm(term, `terms[${i}].`, isTrusted);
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
  isTrusted: boolean,
): ConvexFunction {
  if (typeof h?.prox !== "function" || typeof h.value !== "function") {
    const form = "a convex function, with value(x) and prox(v, step, out)";
    throw new InputError(argument, `${argument} must be ${form}, not ${show(h)}`);
  }
  if (h.size !== undefined && h.size !== K[side]) {
    const needed = `needs ${K[side]}, because K is ${K.rows}×${K.columns}`;
    throw new InputError(argument, `${argument} takes ${h.size} entries but ${needed}`);
  }
  for (const member of ["strongConvexity", "conjugateStrongConvexity"] as const) {
    checkNumber(
      h[member],
      `${argument}.${member}`,
      "finite and at least 0",
      (v) => v >= 0 && v < Infinity,
    );
  }
  if (!isTrusted) checkProx(h, argument, K[side]);
  return h;
}
