import { isoDateOf, SECONDS_A_DAY } from "../dates/calendar.js";
import { type Sheet, type Shown, TextRuns, type Workbook } from "./workbook.js";
import { attribute, type Tag, tagsOf, unescaped } from "./xml.js";
import { damaged } from "./zip.js";

/** The size of a sheet in Excel. */
const [MOST_ROWS, MOST_COLUMNS] = [1_048_576, 16_384];
/** The numbers of 1 January 1970 in the two systems of dates, and of the year 10000. */
const [EPOCH_1900, EPOCH_1904, LAST_DAY] = [25_569, 24_107, 2_957_004];

export interface SheetRow {
  /** From 1, as the spreadsheet shows it. */
  number: number;
  /** Up to the last that holds something. */
  cells: string[];
}

/** A date as 2024-01-31 18:00:00, without a time of midnight; a time as 18:00:00. */
function dateText(serial: number, shown: Shown, is1904: boolean): string {
  const seconds = Math.round(serial * SECONDS_A_DAY);
  const day = Math.floor(seconds / SECONDS_A_DAY);
  const time = new Date(1000 * seconds).toISOString().slice(11, 19);
  if (day === 0 && (shown === "time" || !is1904)) return time;
  // Excel counts a 29 February 1900 that never was.
  const date = isoDateOf(is1904 ? day - EPOCH_1904 : day - EPOCH_1900 + Number(day < 60));
  return seconds % SECONDS_A_DAY === 0 ? date : `${date} ${time}`;
}

function cellText(
  cell: Tag,
  value: string,
  { strings, styles, is1904 }: Workbook,
  mark: string,
): string {
  const type = attribute(cell, "t") ?? "n";
  if (value === "") return "";
  if (type === "s")
    return strings[Number(value)] ?? damaged("a cell refers to a text that is not there");
  if (type === "b") return value === "0" || value === "false" ? "FALSE" : "TRUE";
  if (type === "e") return "#N/A";
  const number = Number(value);
  if (type !== "n" || !Number.isFinite(number)) return value;
  const shown = styles[Number(attribute(cell, "s") ?? 0)] ?? "number";
  if (shown !== "number" && number >= 0 && number < LAST_DAY)
    return dateText(number, shown, is1904);
  return String(number).replace(".", mark);
}

/** "C7" is column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (const letter of /^[A-Z]*/.exec(reference)?.[0] ?? "")
    column = 26 * column + letter.charCodeAt(0) - 64;
  return column - 1;
}

/**
 * The rows of a sheet that hold something, with each cell as text. A formula gives the value that
 * was saved with it.
 *
 * @param mark The decimal mark to write numbers with.
 */
export function* rowsOf(sheet: Sheet, workbook: Workbook, mark = "."): Generator<SheetRow> {
  const runs = new TextRuns();
  let row: SheetRow = { number: 0, cells: [] };
  let isInRow = false;
  let cell: Tag | undefined;
  let [column, value] = [-1, ""];
  for (const tag of tagsOf(sheet.contents)) {
    const { name, opens, closes } = tag;
    if (name === "row" && opens) {
      const number = Number(attribute(tag, "r") ?? row.number + 1);
      if (!(Number.isInteger(number) && number > row.number && number <= MOST_ROWS))
        damaged("its rows are out of order");
      [row, column, isInRow] = [{ number, cells: [] }, -1, true];
    } else if (name === "c" && opens) {
      const reference = attribute(tag, "r");
      [cell, value, column] = [tag, "", reference === undefined ? column + 1 : columnOf(reference)];
      if (!(isInRow && column >= 0 && column < MOST_COLUMNS))
        damaged(`a cell of row ${row.number} lies outside the sheet`);
    } else if (name === "v" && !opens) value = unescaped(tag.before);
    else if (cell) runs.see(tag);
    if (name === "c" && closes && cell && isInRow) {
      const text = (runs.take() || cellText(cell, value, workbook, mark))
        .replace(/[\s\0]+/g, " ")
        .trim();
      while (text !== "" && row.cells.length < column) row.cells.push("");
      if (text !== "") row.cells[column] = text;
      cell = undefined;
    }
    if (name === "row" && closes && row.cells.length > 0) {
      yield row;
      [row, isInRow] = [{ number: row.number, cells: [] }, false];
    }
  }
}
