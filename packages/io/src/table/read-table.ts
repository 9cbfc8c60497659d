import type { Input } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS } from "../input/check-options.js";
import { refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { detached } from "./cell.js";
import { type Choice, chooseColumns, refuseCell } from "./choice.js";
import type { Column } from "./column-reader.js";
import { detectLayout } from "./layout.js";
import type { Purpose, TableOptions } from "./options.js";
import { records, type TableRecord } from "./records.js";
import { surveyColumns } from "./survey.js";

export interface Table {
  rows: number;
  columns: Column[];
  /** Without a header, the columns are named V1, V2 and so on. */
  hasHeader: boolean;
  /** How many columns the file has, with those that were not read. */
  width: number;
  /** The cells of a first column that has no name, as R and pandas write one. */
  rowNames?: string[];
  /** The line of the file on which each row starts, from 1. */
  lines: Uint32Array;
  /** What was skipped, dropped or assumed, in sentences to show to the user. */
  notes: string[];
}

/** The second pass: every cell goes straight to its place in an array of the right size. */
function fillColumns(
  body: Iterable<TableRecord>,
  capacity: number,
  choices: Choice[],
  rowNameIndex: number | undefined,
  onBadCell: (record: TableRecord, choice: Choice) => void,
): Pick<Table, "rows" | "columns" | "rowNames" | "lines"> {
  const values = new Float64Array(capacity * choices.length);
  const lineNumbers = new Uint32Array(capacity);
  const rowNames: string[] = [];
  let rows = 0;
  let seen = 0;
  for (const record of body) {
    if (++seen > capacity) break;
    let k = 0;
    for (; k < choices.length; k++) {
      const value = choices[k].reader.read(record.cells[choices[k].index] ?? "");
      if (Number.isNaN(value)) break;
      values[k * capacity + rows] = value;
    }
    if (k < choices.length) {
      onBadCell(record, choices[k]);
      continue;
    }
    if (rowNameIndex !== undefined) rowNames.push(detached(record.cells[rowNameIndex]));
    lineNumbers[rows++] = record.line;
  }
  if (seen !== capacity) refuse("the file changed while it was being read");
  if (rows === 0) {
    refuse("every row has a missing cell; leave out the emptiest columns with --ignore");
  }
  const columns = choices.map(({ reader }, k) =>
    reader.finish(values.subarray(k * capacity, k * capacity + rows)),
  );
  const table = { rows, columns, lines: lineNumbers.subarray(0, rows) };
  return rowNameIndex === undefined ? table : { ...table, rowNames };
}

/** The label of a last row that seems to sum up the others. */
function totalLabel({
  rows,
  columns,
  rowNames,
}: Pick<Table, "rows" | "columns" | "rowNames">): string | undefined {
  const unique = columns.flatMap(({ values, levels }) =>
    levels && values.indexOf(values[rows - 1]) === rows - 1 ? [levels[values[rows - 1]]] : [],
  );
  return [rowNames?.at(-1) ?? "", ...unique].find((text) =>
    /^((grand )?totals?|sum):?$/i.test(text),
  );
}

export function parseTable(input: Input, options: TableOptions, purpose: Purpose): Table {
  const notes = new Set<string>();
  const text = (): Iterable<string> =>
    lines(input, { encoding: options.encoding, onGuess: (note) => notes.add(note) });
  const layout = detectLayout(text(), options, purpose.expected ?? [], notes);
  const body = (): Iterable<TableRecord> => records(text(), layout.delimiter, layout.skip);
  const [surveys, capacity] = surveyColumns(body(), layout);

  const { header } = layout;
  const indices = [...surveys.keys()].filter(
    (j) => header?.[j] || !surveys[j].isEmpty || surveys[j].examples.some((one) => one?.cell),
  );
  const isUnnamed = header !== undefined && /^(|Unnamed: 0)$/.test(header[indices[0]]);
  const hasRowNames = (options.rowNames ?? isUnnamed) && indices.length > 1;
  const rowNameIndex = hasRowNames ? indices.shift() : undefined;
  const choices = chooseColumns(indices, surveys, layout, { ...options, ...purpose }, notes);
  const table = fillColumns(body(), capacity, choices, rowNameIndex, (record, choice) => {
    if (!options.dropMissing) refuseCell(record, choice, purpose);
  });
  if (table.rows < capacity) {
    notes.add(
      `Left out ${capacity - table.rows} of ${capacity} rows, for a missing cell or a stray word.`,
    );
  }
  const total = totalLabel(table);
  if (total) notes.add(`The last row is labelled "${total}". If it sums up the others, remove it.`);
  return { ...table, hasHeader: header !== undefined, width: layout.width, notes: [...notes] };
}

/**
 * Reads CSV, TSV or aligned text as people save it. The delimiter, the decimal mark, the encoding
 * and the header are detected; where they are ambiguous it throws, and names what settles it.
 *
 * @example
 * const { columns } = readTable("area;price\n71,5;240000\n88;310000");
 * columns[0]; // { name: "area", values: Float64Array [71.5, 88] }
 */
export function readTable(input: Input, options: TableOptions = {}): Table {
  checkOptions(options, [...LAYOUT_OPTIONS, "columns", "ignore", "categorical", "dropMissing"]);
  return parseTable(input, options, { expected: options.columns });
}
