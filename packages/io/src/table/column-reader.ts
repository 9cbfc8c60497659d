import { quoted, refuse } from "../input/refuse.js";
import { type DecimalMark, detached, isMissing, numberIn, splitUnit } from "./cell.js";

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

/** Turns the cells of one column into numbers. */
export interface ColumnReader {
  /** NaN for a cell that is missing or does not belong. */
  read(cell: string): number;
  finish(values: Float64Array): Column;
}

const MOST_LEVELS = 1_000_000;

export function numberReader(
  name: string,
  mark: DecimalMark,
  { unit, isTruth }: { unit?: string; isTruth: boolean },
): ColumnReader {
  return {
    read: (cell) => numberIn(unit === undefined ? cell : (splitUnit(cell)?.number ?? ""), mark),
    finish: (values) => ({
      name,
      values,
      ...(isTruth && { isBoolean: true }),
      ...(unit && { unit }),
    }),
  };
}

/** For a column whose texts a model has fixed. Any other text does not belong. */
export function knownTextReader(name: string, levels: string[]): ColumnReader {
  const codes = new Map(levels.map((level, code) => [level, code]));
  return {
    read: (cell) => codes.get(cell) ?? codes.get(cell.normalize()) ?? Number.NaN,
    finish: (values) => ({ name, values, levels }),
  };
}

export function textReader(name: string): ColumnReader {
  const codes = new Map<string, number>();
  return {
    read(cell) {
      if (isMissing(cell)) return Number.NaN;
      const code = codes.get(cell);
      if (code !== undefined) return code;
      if (codes.size === MOST_LEVELS) {
        refuse(
          `column ${quoted(name)} has over a million different texts; leave it out with --ignore`,
        );
      }
      codes.set(detached(cell), codes.size);
      return codes.size - 1;
    },
    finish(values) {
      const texts = Array.from(codes.keys(), (text) => text.normalize());
      // Only the texts of rows that were kept, sorted so that the order of the rows cannot matter.
      const levels = [...new Set(Array.from(new Set(values), (code) => texts[code]))].sort();
      const ranks = new Map(levels.map((level, rank) => [level, rank]));
      const recoded = texts.map((text) => ranks.get(text) ?? Number.NaN);
      for (let i = 0; i < values.length; i++) values[i] = recoded[values[i]];
      return { name, values, levels };
    },
  };
}
