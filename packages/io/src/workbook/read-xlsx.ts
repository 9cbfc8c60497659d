import { InputError } from "@grpda/linalg";
import { byteChunks, type Input, startsWith, toBytes } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS } from "../input/check-options.js";
import { quoted, refuse } from "../input/refuse.js";
import { checkFileSize, checkLimit, limits } from "../limits.js";
import { folded, listed } from "../table/names.js";
import type { LayoutOptions, TableOptions } from "../table/options.js";
import { readTable, type Table } from "../table/read-table.js";
import { rowsOf } from "./sheet.js";
import { openWorkbook, type Sheet, type Workbook } from "./workbook.js";

export interface XlsxOptions extends Omit<TableOptions, "delimiter" | "encoding"> {
  /** The sheet's name, or its place from 1. By default the first that holds a table. */
  sheet?: string | number;
}

const ROWS_INSPECTED = 30;

function isZip(input: Input): boolean {
  if (typeof input === "string") return false;
  const [head] = byteChunks(input);
  return head !== undefined && startsWith(head, "PK\x03\x04");
}

function namedSheet({ sheets }: Workbook, wanted: string | number): Sheet {
  const named =
    typeof wanted === "string"
      ? sheets.find(({ name }) => folded(name) === folded(wanted))
      : undefined;
  const sheet = named ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const names = listed(sheets.map(({ name }) => name));
  throw new InputError(
    "sheet",
    `there is no sheet ${quoted(String(wanted))}; the sheets are ${names}`,
  );
}

/** The first sheet that has the expected names, or else the first that looks like a table. */
function likeliestSheet(workbook: Workbook, expected: string[], notes: string[]): Sheet {
  const filled = workbook.sheets.flatMap((sheet) => {
    const top: string[][] = [];
    for (const { cells } of rowsOf(sheet, workbook)) if (top.push(cells) === ROWS_INSPECTED) break;
    const wide = top.filter((cells) => cells.filter(Boolean).length > 1);
    const hasNames = wide.some((cells) =>
      expected.every((name) => cells.some((cell) => folded(cell) === folded(name))),
    );
    const rank = 4 * Number(!sheet.isHidden) + 2 * Number(hasNames) + Number(wide.length > 2);
    return top.length > 0 ? [{ sheet, rank }] : [];
  });
  if (filled.length === 0) refuse("the workbook is empty");
  const { sheet } = filled.reduce((best, other) => (other.rank > best.rank ? other : best));
  const others = filled.filter((other) => other.sheet !== sheet).map((other) => other.sheet.name);
  if (others.length > 0)
    notes.push(`Read the sheet ${quoted(sheet.name)}, and not ${listed(others, 6)}. See --sheet.`);
  return sheet;
}

/** A sheet as lines of cells between tabs, with each row on the line of its number. */
function asText(sheet: Sheet, workbook: Workbook, mark: string): Input {
  const encoder = new TextEncoder();
  const lines: { bytes: Uint8Array; cells: number }[] = [];
  let [line, width, size] = [0, 0, 0];
  for (const { number, cells } of rowsOf(sheet, workbook, mark)) {
    width = Math.max(width, cells.length);
    checkLimit(width * (lines.length + 1), limits.entries, `row ${number}: the number of cells`);
    checkLimit(
      cells.reduce((sum, cell) => sum + cell.length, 0),
      limits.lineLength,
      `row ${number}: its length`,
    );
    const written = cells.map((cell) =>
      cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell,
    );
    const bytes = encoder.encode(
      "\n".repeat(number - line - Number(line === 0)) + written.join("\t"),
    );
    size += bytes.length;
    checkFileSize(size);
    lines.push({ bytes, cells: cells.length });
    line = number;
  }
  if (lines.length === 0) refuse(`the sheet ${quoted(sheet.name)} is empty`);
  const tabs = encoder.encode("\t".repeat(width));
  return function* (): Generator<Uint8Array> {
    yield encoder.encode("\ufeff");
    for (const { bytes, cells } of lines) {
      yield bytes;
      if (cells < width) yield tabs.subarray(cells);
    }
  };
}

/** Gives a reader of text its input as it is, or one sheet of it if it is a workbook. */
export function throughWorkbook<
  Options extends LayoutOptions & Pick<XlsxOptions, "sheet">,
  Read extends { notes: string[] },
>(
  input: Input,
  { sheet: wanted, ...options }: Options,
  expected: string[],
  read: (input: Input, options: Omit<Options, "sheet">) => Read,
): Read {
  if (!isZip(input)) {
    if (wanted === undefined) return read(input, options);
    throw new InputError("sheet", "sheet is for workbooks, but this file is not one");
  }
  const workbook = openWorkbook(toBytes(input));
  const notes: string[] = [];
  const sheet =
    wanted === undefined ? likeliestSheet(workbook, expected, notes) : namedSheet(workbook, wanted);
  const { decimal = "." } = options;
  const result = read(asText(sheet, workbook, decimal), {
    ...options,
    format: "table",
    delimiter: "\t",
    decimal,
  });
  result.notes.unshift(...notes);
  return result;
}

/**
 * Reads one sheet of an Excel workbook, as `readTable` reads text. A line is a row of the sheet, and
 * a date is a text such as 2024-01-31. `readDataset` and `readFeatures` take a workbook themselves.
 */
export function readXlsx(input: Input, options: XlsxOptions = {}): Table {
  const layout = LAYOUT_OPTIONS.filter((name) => name !== "delimiter" && name !== "encoding");
  checkOptions(options, [...layout, "sheet", "columns", "ignore", "categorical", "dropMissing"]);
  if (!isZip(input)) refuse("this is not an .xlsx workbook");
  return throughWorkbook<XlsxOptions & { format?: string }, Table>(
    input,
    options,
    options.columns ?? [],
    (text, { format: _, ...given }) => readTable(text, given),
  );
}
