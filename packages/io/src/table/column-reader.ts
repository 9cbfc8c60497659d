import type { DateVerdict } from "../dates/date-survey.js";
import { momentsIn, READINGS } from "../dates/parse.js";
import { quoted, refuse } from "../input/refuse.js";
import { type DecimalMark, detached, isMissing, numberIn, splitUnit, unbracketed } from "./cell.js";
import { folded } from "./names.js";

export interface Column {
  name: string;
  /** The numbers; or, in a column of text, each row's index into `levels`. */
  values: Float64Array;
  /** The different texts of a column of text, sorted. */
  levels?: string[];
  /** Whether the numbers 1 and 0 were written as TRUE and FALSE. */
  isBoolean?: boolean;
  /** What was written beside every number, such as "$" or "kg". */
  unit?: string;
}

/** A column in which NaN marks each cell that is missing or does not belong. */
export interface GappedColumn extends Column {
  /** For a column of dates or times, whose values are then moments. */
  dates?: DateVerdict;
  /** Whether it has too many different texts to be read. */
  isOverfull?: boolean;
}

/** Turns the cells of one column into numbers. */
export interface ColumnReader {
  /** NaN for a cell that is missing or does not belong. */
  read(cell: string): number;
  finish(values: Float64Array): GappedColumn;
}

const MOST_LEVELS = 1_000_000;

export function numberReader(
  name: string,
  mark: DecimalMark,
  { unit, isTruth, readsBrackets }: { unit?: string; isTruth: boolean; readsBrackets?: boolean },
): ColumnReader {
  function withoutUnit(cell: string): string {
    const split = splitUnit(cell);
    return split && (split.unit === unit || split.unit === "") ? split.number : "";
  }
  return {
    read(written) {
      const cell = readsBrackets ? unbracketed(written) : written;
      return numberIn(unit === undefined ? cell : withoutUnit(cell), mark);
    },
    finish: (values) => ({
      name,
      values,
      ...(isTruth && { isBoolean: true }),
      ...(unit && { unit }),
    }),
  };
}

export function dateReader(name: string, dates: DateVerdict): ColumnReader {
  const reading = READINGS.indexOf(dates.reading);
  return {
    read: (cell) => momentsIn(cell)[reading],
    finish: (values) => ({ name, values, dates }),
  };
}

/** "North" is "north", and a code that pandas has written as 3.0 is 3. */
const looseForm = (text: string): string => folded(text).replace(/^(\d+)\.0+$/, "$1");

/**
 * For a column whose texts a model has fixed. Any other text does not belong.
 *
 * @param isLoose Whether another spelling of one text will do.
 */
export function knownTextReader(name: string, levels: string[], isLoose: boolean): ColumnReader {
  const codes = new Map(levels.map((level, code) => [level, code]));
  const loose = new Map<string, number>();
  for (const [code, level] of isLoose ? levels.entries() : []) {
    if (!isMissing(level))
      loose.set(looseForm(level), loose.has(looseForm(level)) ? Number.NaN : code);
  }
  return {
    read(cell) {
      if (isLoose && isMissing(cell)) return Number.NaN;
      return (
        codes.get(cell) ?? codes.get(cell.normalize()) ?? loose.get(looseForm(cell)) ?? Number.NaN
      );
    },
    finish: (values) => ({ name, values, levels }),
  };
}

/** Keeps only the texts that occur, sorted so that the order of the rows cannot matter. */
export function sortLevels(values: Float64Array, texts: string[]): string[] {
  const isPresent = new Uint8Array(texts.length);
  for (const code of values) if (code >= 0) isPresent[code] = 1;
  const levels = [...new Set(texts.filter((_, code) => isPresent[code]))].sort();
  const ranks = new Map(levels.map((level, rank) => [level, rank]));
  const recoded = texts.map((text) => ranks.get(text) ?? Number.NaN);
  for (let i = 0; i < values.length; i++) if (values[i] >= 0) values[i] = recoded[values[i]];
  return levels;
}

/** @param mayOverflow Whether a column with too many texts is marked, and not refused. */
export function textReader(name: string, mayOverflow: boolean): ColumnReader {
  const codes = new Map<string, number>();
  let isOverfull = false;
  return {
    read(cell) {
      if (isMissing(cell)) return Number.NaN;
      const code = codes.get(cell);
      if (code !== undefined) return code;
      if (codes.size === MOST_LEVELS) {
        isOverfull =
          mayOverflow ||
          refuse(
            `column ${quoted(name)} has over a million different texts; leave it out with --ignore`,
          );
        return 0;
      }
      codes.set(detached(cell), codes.size);
      return codes.size - 1;
    },
    finish(values) {
      const levels = sortLevels(
        values,
        Array.from(codes.keys(), (text) => text.normalize()),
      );
      return { name, values, levels, ...(isOverfull && { isOverfull }) };
    },
  };
}
