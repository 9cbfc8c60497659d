/** A spreadsheet runs a cell that starts with one of these as a formula. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

function formatCell(cell: string | number): string {
  if (typeof cell === "number") return String(cell);
  const text = FORMULA.test(cell) && !/^[+-]\d+(\.\d+)?$/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Rows as CSV. Numbers keep every digit. A text that a spreadsheet would run as a formula, such as
 * "=1+1", gets an apostrophe in front, which keeps it text.
 */
export function writeCsv(rows: Iterable<readonly (string | number)[]>): string {
  return Array.from(rows, (row) => `${row.map(formatCell).join(",")}\n`).join("");
}
