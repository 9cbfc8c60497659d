import {
  InputError,
  identity,
  type LinearOperator,
  type MatrixLike,
  toOperator,
} from "@grpda/linalg";
import { checkNumber, show } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate, separableSum, zero } from "@grpda/prox";
import { checkProx } from "./contracts.js";
import type { Saddle, StackedTerm } from "./saddle.js";
import { stackedTerms } from "./stacked-terms.js";

/** The term f(Kx), with f given directly or through its conjugate. */
export type Term =
  | { readonly K: MatrixLike; readonly f: ConvexFunction }
  | { readonly K: MatrixLike; readonly fConjugate: ConvexFunction };

/** min g(x) + f(Kx), or min g(x) + Σ fᵢ(Kᵢx). With several terms, y is their duals end to end. */
export type Problem = { readonly g: ConvexFunction } & (Term | { readonly terms: readonly Term[] });

/** A term whose K may be left out, and is then the identity. */
type ShortTerm = { readonly K?: MatrixLike } & (
  | { readonly f: ConvexFunction }
  | { readonly fConjugate: ConvexFunction }
);

/** A `Problem` in which g may be left out, for zero, and any K, for the identity. */
export type ProblemInput = { readonly g?: ConvexFunction } & (
  | ShortTerm
  | { readonly terms: readonly ShortTerm[] }
);

const FIELDS = ["g", "K", "f", "fConjugate", "terms"];
/** Options that would change the answer, and so must not be overlooked in the wrong argument. */
const MISPLACED = ["method", "tolerance", "absoluteTolerance", "maxIterations", "timeLimit"];

/**
 * Checks a problem, and puts it in the form that methods work on.
 *
 * @param isTrusted Spares the functions a trial of their proxes.
 */
export function toSaddle(problem: ProblemInput, isTrusted = false): Saddle {
  checkObject(problem, "problem", "{ K, g, f }");
  const option = MISPLACED.find((name) => name in problem);
  if (option) throw new InputError(option, `${option} belongs in the options, not in the problem`);
  const stray = Object.keys(problem).find((name) => !FIELDS.includes(name));
  // A misspelt g or K must not pass for one that was left out.
  const isShort = problem.g === undefined || !("terms" in problem || "K" in problem);
  if (stray !== undefined && isShort) {
    throw new InputError(stray, `Unknown field ${show(stray)}. A problem has ${FIELDS.join(", ")}`);
  }
  const { g = zero() } = problem;
  const given = listTerms(problem);
  const operators = operatorsOf(given, g);
  let rows = 0;
  const terms = given.map(({ term, prefix }, k): StackedTerm => {
    const K = operators[k];
    rows += K.rows;
    return {
      start: rows - K.rows,
      rows: K.rows,
      fConjugate: conjugateOf(term, prefix, K, isTrusted),
    };
  });
  const K = terms.length === 1 ? operators[0] : stackedTerms(operators);
  checkFunction(g, "g", K, "columns", isTrusted);
  if (terms.length === 1) return { K, g, fConjugate: terms[0].fConjugate };
  const fConjugate = separableSum(
    terms.map((term) => term.fConjugate),
    terms.map((term) => term.rows),
  );
  return { K, g, fConjugate, terms };
}

/** A term, and what error messages put before the names of its members. */
interface Named {
  readonly term: { K?: MatrixLike; f?: ConvexFunction; fConjugate?: ConvexFunction };
  readonly prefix: string;
}

function listTerms(problem: ProblemInput): Named[] {
  if (!("terms" in problem) || problem.terms === undefined) {
    return [{ term: problem as ShortTerm, prefix: "" }];
  }
  if (["K", "f", "fConjugate"].some((name) => Reflect.get(problem, name) !== undefined)) {
    throw new InputError("terms", "Give terms, or K and f, not both");
  }
  if (!Array.isArray(problem.terms) || problem.terms.length === 0) {
    throw new InputError("terms", "terms must be an array of at least one { K, f }");
  }
  return problem.terms.map((term, i) => {
    checkObject(term, `terms[${i}]`, "{ K, f }");
    return { term, prefix: `terms[${i}].` };
  });
}

function operatorsOf(terms: readonly Named[], g: ConvexFunction): LinearOperator[] {
  const given = terms.map(({ term, prefix }) =>
    term.K === undefined ? undefined : toOperator(term.K, `${prefix}K`),
  );
  const first = given.findIndex((K) => K);
  const sizes = [g, ...terms.map(({ term }) => term.f ?? term.fConjugate)].map((h) => h?.size);
  const columns = given[first]?.columns ?? sizes.find((size) => size !== undefined);
  if (columns === undefined) {
    const name = `${terms[0].prefix}K`;
    throw new InputError(name, `${name} is needed, since no function fixes the length of x`);
  }
  return given.map((K, i) => {
    if (!K || K.columns === columns) return K ?? identity(columns);
    const counts = `has ${K.columns} columns, but terms[${first}].K has ${columns}`;
    throw new InputError(`terms[${i}].K`, `terms[${i}].K ${counts}`);
  });
}

function conjugateOf(
  { f, fConjugate }: Named["term"],
  prefix: string,
  K: LinearOperator,
  isTrusted: boolean,
): ConvexFunction {
  if (f !== undefined && fConjugate !== undefined) {
    throw new InputError(`${prefix}f`, `Give ${prefix}f or ${prefix}fConjugate, not both`);
  }
  return fConjugate === undefined
    ? conjugate(checkFunction(f, `${prefix}f`, K, "rows", isTrusted))
    : checkFunction(fConjugate, `${prefix}fConjugate`, K, "rows", isTrusted);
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
