import { refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";
import { detectDelimiter, NONE, sampleRecords } from "./delimiter.js";
import { findTop } from "./header.js";
import { isAmong } from "./names.js";
import type { LayoutOptions } from "./options.js";
import { records } from "./records.js";

/** How a table is laid out in its file. */
export interface Layout {
  delimiter: string;
  /** The number of lines above the first row of data. */
  skip: number;
  /** The last line of the header, where there is one. */
  headerEnd?: number;
  /** The cells of the header, where there is one. */
  header?: string[];
  /** The number of columns, without the empty ones at the end. */
  width: number;
}

const SAMPLE_LINES = 200;
const SAMPLE_CHARACTERS = 2 ** 19;
const LEAST_SAMPLE_LINES = 12;
const MOST_LEADING_LINES = 1_000_000;

/** The first lines, with those that are skipped left blank so that the rest keep their numbers. */
function sampleOf(lines: Iterable<string>, skip: number): string[] {
  const sample: string[] = [];
  let count = 0;
  let characters = 0;
  for (const line of lines) {
    const isWanted = sample.length >= skip && /[^\s,;]/.test(line);
    sample.push(isWanted || /^sep=/i.test(line) ? line : "");
    if (sample.length > MOST_LEADING_LINES) {
      if (count > 0) break;
      refuse("the table does not start within the first million lines");
    }
    if (!isWanted) continue;
    characters += line.length;
    if (++count >= (characters > SAMPLE_CHARACTERS ? LEAST_SAMPLE_LINES : SAMPLE_LINES)) break;
  }
  return sample;
}

/** @param isExpectedAlone Whether the expected columns may be the only ones. */
export function detectLayout(
  lines: Iterable<string>,
  options: LayoutOptions,
  expected: string[],
  notes: Set<string>,
  isExpectedAlone = false,
): Layout {
  const sample = sampleOf(lines, options.skip ?? 0);
  // Excel takes the delimiter from a first line such as "sep=;".
  const declared = /^"?sep=([^"])"?[,;\s]*$/i.exec(sample[0] ?? "")?.[1];
  const skip = Math.max(options.skip ?? 0, declared ? 1 : 0);
  const detected = options.delimiter ?? declared ?? detectDelimiter(sample, skip);
  // Under a header that is the one name expected, spaces are part of the cells.
  const isOneColumn =
    isExpectedAlone && expected.length === 1 && isAmong(sample[skip] ?? "", expected);
  const delimiter = isOneColumn && !options.delimiter && /^ +$/.test(detected) ? NONE : detected;
  const rows = sampleRecords(sample, delimiter, skip);
  // With so few rows, a fault in the quoting is not just the sample's end, so let it be thrown.
  if (rows.length < 2) rows.splice(0, rows.length, ...records(sample, delimiter, skip));
  if (rows.length === 0) {
    refuse(skip > 0 ? `there is nothing below line ${skip}` : "the file is empty");
  }
  for (const { line, cells } of rows) {
    checkLimit(cells.length, limits.tableColumns, `line ${line}: the number of columns`);
  }

  const { header, start } = findTop(rows, options, expected);
  const first = rows[start];
  if (!first) {
    // Throws if it is a fault in the quoting that hid the first row.
    records(sample, delimiter, header?.line).next();
    refuse(`there are no rows of data below the header on line ${header?.line}`);
  }
  const top = header ?? first;
  if (top.line > rows[0].line) {
    notes.add(`The table starts on line ${top.line}; the text above it was skipped.`);
  }
  const isSplitDecimal = ({ cells }: { cells: string[] }): boolean =>
    /^-?\d+,\d+$/.test(cells.join());
  const isUnderOneName = rows[start - 1]?.cells.length === 1 && options.delimiter === undefined;
  if (delimiter === "," && isUnderOneName && rows.slice(start).every(isSplitDecimal)) {
    refuse(
      `line ${first.line} may be two cells or one number with a decimal comma; use --delimiter "," for two, or --delimiter ";" for one`,
    );
  }

  // Trailing delimiters make columns without a name or a value. Those are not counted.
  const regular = rows.slice(start).filter(({ cells }) => cells.length <= top.cells.length);
  const extents = [top, ...regular].map(({ cells }) => cells.findLastIndex(Boolean) + 1);
  const headerEnd = header && header.line + header.cells.join().split("\n").length - 1;
  return {
    delimiter,
    skip: first.line - 1,
    headerEnd,
    header: header?.cells,
    width: Math.max(...extents),
  };
}
