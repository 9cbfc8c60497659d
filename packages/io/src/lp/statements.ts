import { quoted } from "../input/refuse.js";
import { asBound, isNumber, readBound } from "../mps/fields.js";
import type { Draft, Expression } from "./draft.js";
import type { ExpressionReader } from "./expression.js";
import type { Scanner } from "./scanner.js";
import {
  type Comparison,
  LABEL,
  MIRRORED,
  SIGN,
  takeComparison,
  takeName,
  takeSigns,
  WORD,
} from "./words.js";

/** What a chain of comparisons says of its subject. A side that it leaves open is undefined. */
interface Limits {
  lower?: number;
  upper?: number;
}

function limitsOf(scanner: Scanner, comparisons: [Comparison, number][]): Limits {
  const limits: Limits = {};
  const fail = (message: string): never => scanner.fail(message, scanner.lastLine);
  if (
    comparisons.length > 1 &&
    (comparisons[0][0] === "=" || comparisons[1][0] !== MIRRORED[comparisons[0][0]])
  ) {
    fail("two comparisons must point the same way, as in 1 <= x <= 2");
  }
  for (const [comparison, value] of comparisons) {
    if (comparison !== "<") limits.lower = asBound(value);
    if (comparison !== ">") limits.upper = asBound(value);
  }
  const { lower = -Infinity, upper = Infinity } = limits;
  if (!(lower < Infinity && upper > -Infinity)) fail("an infinite bound cannot be reached");
  return limits;
}

export const takeLabel = (scanner: Scanner): string | undefined =>
  scanner.take(LABEL)?.slice(0, -1).trim();

/** Reads `name: 3 x + y <= 5`. Either side may hold constants and variables, and `1 <= x + y <= 2` is a range. */
export function readConstraint(
  scanner: Scanner,
  expressions: ExpressionReader,
  draft: Draft,
): void {
  const label = takeLabel(scanner);
  if (label !== undefined && draft.hasLabel(label)) {
    scanner.fail(`there is already a constraint named ${quoted(label)}`, scanner.lastLine);
  }
  const left = expressions.read("left");
  const comparison =
    takeComparison(scanner) ?? scanner.expected("a sign, or a comparison such as <= 5");
  const right = expressions.read("right");
  if (right.terms.size > 0 && scanner.peek(SIGN)) {
    scanner.fail(
      "it is unclear whether this line continues the last: join the two, or give it a name",
    );
  }
  const second = scanner.startsLine && right.terms.size === 0 ? undefined : takeComparison(scanner);
  let subject: Expression["terms"];
  let comparisons: [Comparison, number][];
  if (left.terms.size === 0 && (second || right.terms.size > 0)) {
    subject = right.terms;
    comparisons = [[MIRRORED[comparison], left.constant - right.constant]];
  } else {
    for (const [x, value] of right.terms) left.addTerm(x, -value);
    subject = left.terms;
    comparisons = [[comparison, right.constant - left.constant]];
  }
  if (second) {
    const last = expressions.read("right");
    if (left.terms.size + last.terms.size > 0) {
      scanner.fail("between two comparisons, only the middle may hold variables", scanner.lastLine);
    }
    comparisons.push([second, last.constant - right.constant]);
  }
  if (!scanner.startsLine && !scanner.peek(LABEL)) scanner.expected("the end of the constraint");
  const { lower = -Infinity, upper = Infinity } = limitsOf(scanner, comparisons);
  draft.addRow(label, subject, lower, upper);
}

/** A number whose exponent has a sign, at which a name would end. */
const SCIENTIFIC = /[\d.]+e[+-]\d+(?![^\s<>=])/iy;

/** A number or a name, as it is written: "2" may be either. */
function takeOperand(scanner: Scanner): string {
  const sign = takeSigns(scanner);
  const word =
    scanner.take(SCIENTIFIC) ??
    (scanner.peek(WORD) ? takeName(scanner) : scanner.expected("a number or a variable"));
  const operand = word === "∞" ? "inf" : word;
  if (sign !== 0 && !isNumber(operand)) scanner.fail(NOT_A_BOUND, scanner.lastLine);
  return sign === 0 ? operand : `${sign < 0 ? "-" : "+"}${operand}`;
}

const NOT_A_BOUND =
  "a bound compares one variable with a number, as in 0 <= x <= 5; anything else goes under Subject To";

/** Which of two operands is the variable. HiGHS keeps names that are numbers, so both may be. */
function startsWithName(first: string, second: string, draft: Draft, line: number): boolean {
  if (!isNumber(first) || !isNumber(second)) return isNumber(second);
  if (!draft.has(second) || /^[+-]/.test(second)) return !/^[+-]/.test(first);
  if (!draft.has(first)) return false;
  const name = first.length < second.length ? second : first;
  draft.notes.add(
    `Line ${line} compares two numbers that both name variables. The variable is taken to be ${quoted(name)}; if not, put + before it.`,
  );
  return name === first;
}

/** Reads `x free`, `x <= 5`, `1 <= x` or `1 <= x <= 5`. */
export function readBoundStatement(scanner: Scanner, draft: Draft): void {
  const { line } = scanner;
  const first = takeOperand(scanner);
  if (scanner.take(/free(?!\S)/iy)) {
    draft.bound(first, { lower: -Infinity, upper: Infinity });
    return;
  }
  const comparison = takeComparison(scanner) ?? scanner.fail(NOT_A_BOUND, line);
  if (scanner.startsLine) scanner.expected("a number");
  const second = takeOperand(scanner);
  const another = takeComparison(scanner);
  const isNameFirst = !another && startsWithName(first, second, draft, line);
  const written: [Comparison, string][] = [
    isNameFirst ? [comparison, second] : [MIRRORED[comparison], first],
  ];
  if (another) written.push([another, takeOperand(scanner)]);
  if (!written.every(([, text]) => isNumber(text))) scanner.fail(NOT_A_BOUND, line);
  const name = isNameFirst ? first : second;
  // "2x <= 8" is a constraint in the wrong place, unless HiGHS has a variable of that name.
  if (!draft.has(name) && draft.has(name.replace(/^[\d.]+/, ""))) scanner.fail(NOT_A_BOUND, line);
  const limits = limitsOf(
    scanner,
    written.map(([side, text]) => [side, readBound(text, name)]),
  );
  draft.bound(name, limits);
}
