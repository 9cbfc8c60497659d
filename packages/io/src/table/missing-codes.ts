import { isAmong } from "./names.js";
import type { TableRecord } from "./records.js";

/** −200, −200.0 and −200,0 are one code. */
const keyOf = (cell: string): string => cell.replace(/^(-?\d+)[.,]0+$/, "$1");

/** The rows with each cell that holds a code emptied. "age=999" is a code for one column. */
export function* withoutCodes(
  body: Iterable<TableRecord>,
  names: string[],
  codes: string[],
): Generator<TableRecord> {
  const sets = names.map((name) => {
    const own = codes.map((code) => {
      const equals = code.lastIndexOf("=");
      return equals > 0 && isAmong(name, [code.slice(0, equals)]) ? code.slice(equals + 1) : code;
    });
    return new Set(own.map(keyOf));
  });
  for (const record of body) {
    const { cells } = record;
    for (let j = Math.min(cells.length, sets.length) - 1; j >= 0; j--) {
      if (sets[j].has(cells[j].endsWith("0") ? keyOf(cells[j]) : cells[j])) cells[j] = "";
    }
    yield record;
  }
}
