import type { Input } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS } from "../input/check-options.js";
import { refuse } from "../input/refuse.js";
import { refuseCell } from "./choice.js";
import type { Column } from "./column-reader.js";
import { fillColumns, openTable } from "./open-table.js";
import type { Purpose, TableOptions } from "./options.js";
import { saysTotal } from "./totals.js";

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

/** A note on a last row whose label says that it sums up the others, if there is one. */
export function noteOnTotal({
  rows,
  columns,
  rowNames,
}: Pick<Table, "rows" | "columns" | "rowNames">): string[] {
  const unique = columns.flatMap(({ values, levels }) =>
    levels && values.indexOf(values[rows - 1]) === rows - 1 ? [levels[values[rows - 1]]] : [],
  );
  const label = [rowNames?.at(-1) ?? "", ...unique].find(saysTotal);
  return label ? [`The last row is labelled "${label}". If it sums up the others, remove it.`] : [];
}

export function parseTable(input: Input, options: TableOptions, purpose: Purpose): Table {
  const file = openTable(input, options, purpose);
  const { layout, choices, notes } = file;
  const table = fillColumns(file, (record, k) =>
    options.dropMissing ? false : refuseCell(record, choices[k], purpose),
  );
  if (table.rows === 0) {
    refuse("every row has a missing cell; leave out the emptiest columns with --ignore");
  }
  if (table.rows < file.rows) {
    notes.add(
      `Left out ${file.rows - table.rows} of ${file.rows} rows, for a missing cell or a stray word.`,
    );
  }
  return {
    ...table,
    hasHeader: layout.header !== undefined,
    width: layout.width,
    notes: [...notes],
  };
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
  const table = parseTable(input, options, { expected: options.columns });
  table.notes.push(...noteOnTotal(table));
  return table;
}
