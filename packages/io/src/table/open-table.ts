import type { Input } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { checkLimit, limits } from "../limits.js";
import { detached } from "./cell.js";
import { takeCensus } from "./census.js";
import { type Choice, chooseColumns } from "./choice.js";
import type { GappedColumn } from "./column-reader.js";
import { detectLayout, type Layout } from "./layout.js";
import { withoutCodes } from "./missing-codes.js";
import { nameColumns } from "./names.js";
import type { Purpose, TableOptions } from "./options.js";
import { records, type TableRecord } from "./records.js";
import { surveyColumns } from "./survey.js";

/** A table after the first pass: what its columns hold is known, but not yet their values. */
export interface OpenTable {
  layout: Layout;
  rows: number;
  choices: Choice[];
  rowNameIndex?: number;
  notes: Set<string>;
  /** The rows of data, from the start at every call. */
  body(): Iterable<TableRecord>;
}

export interface FilledTable {
  rows: number;
  columns: GappedColumn[];
  rowNames?: string[];
  lines: Uint32Array;
}

function* above(body: Iterable<TableRecord>, line: number): Generator<TableRecord> {
  for (const record of body) {
    if (record.line >= line) return;
    yield record;
  }
}

export function openTable(input: Input, options: TableOptions, purpose: Purpose): OpenTable {
  const notes = new Set<string>();
  const text = (): Iterable<string> =>
    lines(input, { encoding: options.encoding, onGuess: (note) => notes.add(note) });
  const layout = detectLayout(
    text(),
    options,
    purpose.expected ?? [],
    notes,
    purpose.fixed !== undefined,
  );
  const { header, width } = layout;
  const { missingCodes = [], keepsGaps, keepsEmptyRows, derive } = purpose;
  const skip = keepsEmptyRows ? (layout.headerEnd ?? layout.skip) : layout.skip;
  let end: number | undefined;
  function body(): Iterable<TableRecord> {
    const all = records(text(), layout.delimiter, skip, keepsEmptyRows);
    const data = end === undefined ? all : above(all, end);
    if (missingCodes.length === 0) return data;
    return withoutCodes(data, nameColumns(header ?? [], width, notes), missingCodes);
  }
  function onFootnote(line: number): void {
    end = line;
    notes.add(`The table ends above line ${line}; the text from there on was skipped.`);
  }
  const [surveys, rows] = surveyColumns(body(), layout, {
    isThorough: derive,
    onFootnote: keepsGaps ? onFootnote : undefined,
    onLarge: () => takeCensus(text(), layout),
  });

  const indices = [...surveys.keys()].filter(
    (j) => header?.[j] || !surveys[j].isEmpty || surveys[j].examples.some((one) => one?.cell),
  );
  const isUnnamed = header !== undefined && /^(|Unnamed: 0)$/.test(header[indices[0]]);
  // pandas writes the dates of a time series without a name, and they are a feature.
  const isFeature = purpose.fixed
    ? options.columns?.includes(header?.[indices[0]] || `V${indices[0] + 1}`)
    : surveys[indices[0]]?.holdsDates;
  const hasRowNames = (options.rowNames ?? (isUnnamed && !isFeature)) && indices.length > 1;
  const rowNameIndex = hasRowNames ? indices.shift() : undefined;
  if (hasRowNames) checkLimit(rows, limits.names, "the number of rows with names");
  const choices = chooseColumns(indices, surveys, layout, { ...options, ...purpose }, notes);
  return { layout, rows, choices, rowNameIndex, notes, body };
}

/**
 * The second pass: every cell goes straight to its place in an array of the right size.
 *
 * @param keepsRow Hears of each cell that cannot be read, in column k, and says if its row stays.
 */
export function fillColumns(
  { body, rows: capacity, choices, rowNameIndex }: OpenTable,
  keepsRow: (record: TableRecord, k: number) => boolean,
): FilledTable {
  const values = new Float64Array(capacity * choices.length);
  const lineNumbers = new Uint32Array(capacity);
  const rowNames: string[] = [];
  let rows = 0;
  let seen = 0;
  for (const record of body()) {
    if (++seen > capacity) break;
    let k = 0;
    for (; k < choices.length; k++) {
      const value = choices[k].reader.read(record.cells[choices[k].index] ?? "");
      if (Number.isNaN(value) && !keepsRow(record, k)) break;
      values[k * capacity + rows] = value;
    }
    if (k < choices.length) continue;
    if (rowNameIndex !== undefined) rowNames.push(detached(record.cells[rowNameIndex]));
    lineNumbers[rows++] = record.line;
  }
  if (seen !== capacity) refuse("the file changed while it was being read");
  const columns = choices.map(({ reader }, k) =>
    reader.finish(values.subarray(k * capacity, k * capacity + rows)),
  );
  const table = { rows, columns, lines: lineNumbers.subarray(0, rows) };
  return rowNameIndex === undefined ? table : { ...table, rowNames };
}
