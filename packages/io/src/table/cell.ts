import { COMMA, POINT, parseDecimal } from "../input/number.js";

export type DecimalMark = "." | ",";

/** What a cell holds, as far as the cell alone can tell. */
export const Kind = {
  /** A number with neither mark. */
  whole: 0,
  /** A number only if the decimal mark is a point: 1.5, 1,234.5, 1,234,567. */
  point: 1,
  /** A number only if the decimal mark is a comma. */
  comma: 2,
  /** 1.234: a decimal, or a thousand times as much. */
  eitherPoint: 3,
  /** 1,234: likewise. */
  eitherComma: 4,
  truth: 5,
  missing: 6,
  word: 7,
} as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

const MISSING = new Set([
  "",
  "NA",
  "N/A",
  "n/a",
  ...["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"],
  "<NA>",
  "NaN",
  "nan",
  "NULL",
  "null",
  "?",
]);
const TRUTH = /^(?:true|false)$/i;
/** Groups of three digits, or India's groups of two before the last. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’ ])(?:(?:\d{3}\1){0,8}|(?:\d{2}\1){1,8})\d{3}(?!\d)/;
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_UNIT =
  /^([+-]?)(\p{Sc}?) ?([+-]?\d(?:[\d.,'’ ]{0,40}\d)?)( ?[\p{Sc}%°]\p{L}?| \p{L}[\p{L}\d/]*)?$/u;

export const isMissing = (cell: string): boolean => MISSING.has(cell);

/** A slice of a string keeps the whole chunk of the file alive; this copy does not. */
export const detached = (cell: string): string => ` ${cell}`.slice(1);

/** No-break spaces, full-width digits and the typographer's minus, as their plain forms. */
const plainForm = (cell: string): string =>
  /[^ -~]/.test(cell) ? cell.normalize("NFKC").replace("−", "-") : cell;

/** The number in a cell, or NaN. TRUE is 1 and FALSE is 0. */
export function numberIn(cell: string, mark: DecimalMark): number {
  const code = mark === "." ? POINT : COMMA;
  const value = parseDecimal(cell, 0, cell.length, code);
  if (Number.isFinite(value)) return value;
  if (TRUTH.test(cell)) return Number(cell.toLowerCase() === "true");
  let text = plainForm(cell);
  const [groups, separator] = GROUPED.exec(text) ?? [];
  if (groups && separator !== mark) {
    text = groups.replaceAll(separator, "") + text.slice(groups.length);
  }
  const ungrouped = parseDecimal(text, 0, text.length, code);
  return Number.isFinite(ungrouped) ? ungrouped : Number.NaN;
}

export function kindOf(cell: string): Kind {
  if (Number.isFinite(parseDecimal(cell))) {
    if (!cell.includes(".")) return Kind.whole;
    return cell[cell.length - 4] === "." && EITHER.test(cell) ? Kind.eitherPoint : Kind.point;
  }
  if (isMissing(cell)) return Kind.missing;
  if (TRUTH.test(cell)) return Kind.truth;
  const text = plainForm(cell);
  if (!/^[+-]?[.,]?\d/.test(text) || text.endsWith(",")) return Kind.word;
  if (EITHER.test(text)) return text.includes(".") ? Kind.eitherPoint : Kind.eitherComma;
  const [withPoint, withComma] = [numberIn(text, "."), numberIn(text, ",")];
  if (Number.isNaN(withPoint)) return Number.isNaN(withComma) ? Kind.word : Kind.comma;
  return Number.isNaN(withComma) ? Kind.point : Kind.whole;
}

/** "$1,200", "12 %" or "3.5 kg" as its number and its unit. */
export function splitUnit(cell: string): { number: string; unit: string } | undefined {
  const [, sign, prefix, digits, suffix = ""] = WITH_UNIT.exec(plainForm(cell)) ?? [];
  if (digits === undefined || kindOf(sign + digits) === Kind.word) return undefined;
  return { number: sign + digits, unit: prefix + suffix.trim() };
}

const BRACKETED = /^\((\p{Sc}?(?:\d+|\d{1,3}(?:,\d{3})+)(?:\.\d+)?%?)\)$/u;
/** What people write for "no number", and the limits of an instrument. */
const PLACEHOLDER =
  /^(?:[-–—.*x_]+|none|nil|null|unknown|missing|n\.?[/ ]?a\.?|nan|n\.?d\.?|[+-]?inf(?:inity)?|[<>≤≥]=? ?[\d.,]+)$/i;

/** An accountant's ($1,200.50) as -$1,200.50. */
export const unbracketed = (cell: string): string =>
  cell[0] === "(" ? cell.replace(BRACKETED, "-$1") : cell;

export const isPlaceholder = (cell: string): boolean => PLACEHOLDER.test(cell);

/** Whether a cell is a number in some spelling, or a truth value. */
export function looksNumeric(cell: string): boolean {
  const kind = kindOf(cell);
  return kind <= Kind.truth || (kind === Kind.word && splitUnit(cell) !== undefined);
}

export const looksLikeWord = (cell: string): boolean => !isMissing(cell) && !looksNumeric(cell);
