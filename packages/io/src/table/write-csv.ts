import { InputError } from "@grpda/linalg";
import { show } from "@grpda/linalg/internal";

/** A spreadsheet runs a cell that starts with one of these as a formula. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

function formatCell(cell: string | number, i: number, j: number): string {
  if (typeof cell === "number") return String(cell);
  if (typeof cell !== "string") {
    throw new InputError("rows", `rows[${i}][${j}] must be a text or a number, not ${show(cell)}`);
  }
  const text = FORMULA.test(cell) && !/^[+-]\d+(\.\d+)?$/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Rows as CSV. Numbers keep every digit. A text that a spreadsheet would run as a formula, such as
 * "=1+1", gets an apostrophe in front, which keeps it text.
 */
export function writeCsv(rows: Iterable<readonly (string | number)[]>): string {
  const lines = Array.from(rows, (row, i) => {
    if (!Array.isArray(row) && !ArrayBuffer.isView(row)) {
      throw new InputError("rows", `rows[${i}] must be a list of cells, not ${show(row)}`);
    }
    return `${Array.from(row, (cell, j) => formatCell(cell, i, j)).join(",")}\n`;
  });
  return lines.join("");
}
