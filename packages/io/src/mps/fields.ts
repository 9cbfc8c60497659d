import { parseDecimal } from "../input/number.js";
import { quoted, refuse } from "../input/refuse.js";

/** Q stands for any of the sections that give the quadratic part of the objective. */
export type DataSection = "ROWS" | "COLUMNS" | "RHS" | "RANGES" | "BOUNDS" | "Q";

/** The six fields of a record: a type, a name, then two pairs of a name and a value. "" is blank. */
export type Fields = string[];

/** The characters of each field in the fixed format, counted from 0. */
const SPANS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
];
/** Punched cards were numbered from here on. */
export const CARD_NUMBER = 72;

/** A bound of this size or more stands for infinity. */
const INFINITE = 1e20;

/** The fields of a line in the fixed format, in which names may hold spaces. */
export function fixedFields(line: string): Fields {
  const fields: Fields = [];
  let last = 0;
  for (const [start, end] of SPANS) {
    checkBlank(line, last, start);
    fields.push(line.slice(start, end).trim());
    last = end;
  }
  checkBlank(line, last, CARD_NUMBER);
  return fields;
}

function checkBlank(line: string, start: number, end: number): void {
  for (let at = start; at < end && at < line.length; at++) {
    if (line[at] !== " ") refuse(`character ${at + 1} is outside the fields of the fixed format`);
  }
}

/** As `trim().split(/\s+/)`, but faster, and no further than a record can use. */
function wordsOf(line: string): string[] {
  const words: string[] = [];
  let start = 0;
  for (let at = 0; at <= line.length && words.length <= SPANS.length; at++) {
    const code = at < line.length ? line.charCodeAt(at) : 32;
    if (code !== 32 && ((code > 32 && code < 128) || !/\s/.test(line[at]))) continue;
    if (at > start) words.push(line.slice(start, at));
    start = at + 1;
  }
  return words;
}

/** The fields of a line in the free format, where the count of words shows a missing name. */
export function freeFields(
  line: string,
  section: DataSection,
  isColumn: (name: string) => boolean,
): Fields {
  const words = wordsOf(line);
  let blanks = 0;
  if (section === "BOUNDS") {
    const needsValue = !/^(FR|MI|PL|BV)$/i.test(words[0] ?? "");
    const lacksSet = words.length === 3 && (needsValue ? isNumber(words[2]) : !isColumn(words[2]));
    if (words.length === 2 || (lacksSet && isColumn(words[1]))) words.splice(1, 0, "");
  } else if (section !== "ROWS") {
    const lacksName = section !== "Q" && words.length % 2 === 0 && isNumber(words[1] ?? "");
    blanks = lacksName ? 2 : 1;
  }
  if (blanks + words.length > SPANS.length)
    refuse(`${quoted(words[SPANS.length - blanks])} is one field too many`);
  const fields = ["", "", "", "", "", ""];
  for (let k = 0; k < words.length; k++) fields[blanks + k] = words[k];
  return fields;
}

export function isMarker(fields: Fields): boolean {
  const word = fields[2] || fields[3];
  return word.length === 8 && word.toUpperCase() === "'MARKER'";
}

function parse(text: string): number {
  const value = parseDecimal(text);
  if (!Number.isNaN(value) || !/^[+-]?inf(inity)?$/i.test(text)) return value;
  return text.startsWith("-") ? -Infinity : Infinity;
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(parse(text));
}

function readNumber(text: string, owner: string): number {
  if (text === "") refuse(`the value for ${quoted(owner)} is missing`);
  const value = parse(text);
  if (Number.isNaN(value)) refuse(`${quoted(text)} is not a number`);
  return value;
}

export function readFinite(text: string, owner: string): number {
  const value = readNumber(text, owner);
  if (!Number.isFinite(value)) refuse(`the value for ${quoted(owner)} must be finite`);
  return value;
}

export const asBound = (value: number): number =>
  Math.abs(value) < INFINITE ? value : value * Infinity;

export const readBound = (text: string, owner: string): number => asBound(readNumber(text, owner));
