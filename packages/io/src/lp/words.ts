import { quoted } from "../input/refuse.js";
import type { Scanner } from "./scanner.js";

const LETTER = String.raw`[^\s+\-*^<>=:[\]]`;
/** A name ends at a space or an operator. Gurobi's subscripts, as in x[a,-1], are part of it. */
export const WORD = new RegExp(String.raw`${LETTER}(?:${LETTER}|\[[^[\]^*]*\])*`, "y");
export const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
export const INFINITY = new RegExp(`(?:inf(?:inity)?|∞)(?!${LETTER})`, "iy");
export const SIGN = /[+-]/y;
export const LABEL = /[^\s:<>=]+\s*:/y;
const COMPARISON = /<=|=<|>=|=>|==|[<>=]/y;

export type Comparison = "<" | ">" | "=";
export const MIRRORED = { "<": ">", ">": "<", "=": "=" } as const;

/** As in every solver, < means ≤. */
export function takeComparison(scanner: Scanner): Comparison | undefined {
  const written = scanner.take(COMPARISON);
  if (written === undefined) return undefined;
  return written.includes("<") ? "<" : written.includes(">") ? ">" : "=";
}

/** The product of the signs that come next, or 0 if there are none. */
export function takeSigns(scanner: Scanner): number {
  let product = 0;
  for (let sign = scanner.take(SIGN); sign; sign = scanner.take(SIGN)) {
    if (scanner.peek(/>/y)) scanner.fail("indicator constraints (->) are not supported");
    product = (product || 1) * (sign === "-" ? -1 : 1);
  }
  return product;
}

export function takeNumber(scanner: Scanner): number | undefined {
  const written = scanner.take(NUMBER);
  if (written === undefined) return undefined;
  const rest = scanner.isTouching && scanner.peek(/[,./'_]\d\S*/y);
  if (rest) {
    scanner.fail(`${quoted(written + rest)} is not a number: write it as 1500 or 0.75`);
  }
  const value = Number(written);
  if (value === Infinity) scanner.fail(`${quoted(written)} is too large`, scanner.lastLine);
  return value;
}

/** Nearly anything may be a name, so this refuses what is more likely arithmetic or punctuation. */
export function takeName(scanner: Scanner): string {
  const name = scanner.peek(WORD) ?? scanner.expected("a variable");
  if (name.endsWith(";")) {
    scanner.fail(
      "a statement does not end in a semicolon: this is the CPLEX format, not lp_solve's",
    );
  }
  if (name.startsWith("(") && !/\).*\w/.test(name)) {
    scanner.fail(`parentheses do not group terms: multiply ${quoted(name)} out`);
  }
  if (/^[/,]\d*$/.test(name)) scanner.fail(`expected a variable, but found ${quoted(name)}`);
  scanner.skip(name.length);
  return name;
}
