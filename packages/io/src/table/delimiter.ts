import { InputError } from "@grpda/linalg";
import { looksLikeWord, looksNumeric } from "./cell.js";
import { GAPS, records, SPACES, type TableRecord } from "./records.js";

/** In order of preference: a comma is more often part of a cell than a tab or a semicolon is. */
const PUNCTUATION = ["\t", ";", "|", ","];
/** A delimiter that no line holds, for a table of one column. */
export const NONE = "\n";
const CELLS_INSPECTED = 20;

/** The rows of some first lines, up to a fault in the quoting. The full reading reports that. */
export function sampleRecords(lines: string[], delimiter: string, skip: number): TableRecord[] {
  const rows: TableRecord[] = [];
  try {
    for (const row of records(lines, delimiter, skip)) rows.push(row);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return rows;
}

/** The most frequent number of cells. In a tie, the later rows win, since titles come first. */
export function usualWidth(rows: TableRecord[]): number {
  const counts = new Map<number, number>();
  let usual = 0;
  for (const { cells } of rows) {
    const count = (counts.get(cells.length) ?? 0) + 1;
    counts.set(cells.length, count);
    if (count >= (counts.get(usual) ?? 0)) usual = cells.length;
  }
  return usual;
}

/** Whether a cell looks like several cells, as happens under the wrong delimiter. */
function isUnsplit(cell: string, delimiter: string): boolean {
  if (!looksLikeWord(cell)) return false;
  const holdsAnother = PUNCTUATION.some((other) => other !== delimiter && cell.includes(other));
  return holdsAnother || cell.split(/ +/, CELLS_INSPECTED).every(looksNumeric);
}

/** Rows of one width count for a delimiter; those with cells left unsplit count for half. */
function scoreOf(rows: TableRecord[], delimiter: string): number {
  const width = usualWidth(rows);
  if (width < 2) return 0;
  const regular = rows.filter(({ cells }) => cells.length === width);
  const doubtful = regular.filter(({ cells }) =>
    cells.slice(0, CELLS_INSPECTED).some((cell) => isUnsplit(cell, delimiter)),
  );
  return regular.length - doubtful.length / 2;
}

/** The delimiter that splits the first lines of a table most evenly. */
export function detectDelimiter(lines: string[], skip: number): string {
  let best = { delimiter: NONE, score: 0 };
  for (const delimiter of [...PUNCTUATION, SPACES, GAPS]) {
    if (!lines.some((line) => line.includes(delimiter))) continue;
    const rows = sampleRecords(lines, delimiter, skip);
    // Even a ragged table is better split than read as one column.
    const first = rows[0]?.cells ?? [];
    const isRagged =
      first.length > 1 && (PUNCTUATION.includes(delimiter) || first.every(looksNumeric));
    const score = scoreOf(rows, delimiter) || (isRagged ? 0.25 : 0);
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}
