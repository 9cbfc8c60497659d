import { InputError } from "@grpda/linalg";
import { parseDecimal } from "../input/number.js";
import { checkLimit, limits } from "../limits.js";
import { type DataSection, type Fields, isMarker } from "./fields.js";

const HEADING = /^(?:(ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA)\s*$|(QUADOBJ|QMATRIX|QSECTION)\b)/i;
/** Beyond so many N rows, entries are not told apart, and so not counted. */
const MOST_FREE_ROWS = 1000;

/**
 * Refuses a file that is above a limit, by counting its records and keeping none. The format has
 * no sizes at its top, so reading would find out only after gigabytes. Other faults are the reader's.
 */
export function takeCensus(
  text: Iterable<string>,
  fieldsOf: (line: string, section: DataSection) => Fields,
  most: Record<keyof typeof limits, number> = limits,
): void {
  const freeRows = new Set<string>();
  const isEntry = (row: string, value: string): boolean =>
    row !== "" && freeRows.size < MOST_FREE_ROWS && !freeRows.has(row) && parseDecimal(value) !== 0;
  let [section, column] = ["", ""];
  let [rows, columns, entries, curvatures] = [0, 0, 0, 0];
  for (const line of text) {
    const heading = line[0] === " " ? null : HEADING.exec(line);
    if (heading) section = heading[1]?.toUpperCase() ?? "Q";
    if (heading || line[0] === "*") continue;
    if (section !== "ROWS" && section !== "COLUMNS" && section !== "Q") continue;
    if (line.trimStart() === "") continue;
    let fields: Fields;
    try {
      fields = fieldsOf(line, section);
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    if (section === "ROWS") {
      if (fields[0].toUpperCase() === "N" && freeRows.size < MOST_FREE_ROWS)
        freeRows.add(fields[1]);
      checkLimit(++rows, most.programNames, "the number of rows");
    } else if (section === "Q") {
      curvatures += fields[4] ? 2 : 1;
      checkLimit(curvatures, most.quadraticEntries, "the number of entries of Q");
    } else if (!isMarker(fields)) {
      if (fields[1] !== "" && fields[1] !== column) columns++;
      column = fields[1] || column;
      entries += Number(isEntry(fields[2], fields[3])) + Number(isEntry(fields[4], fields[5]));
      checkLimit(columns, most.programNames, "the number of columns");
      checkLimit(entries, most.programEntries, "the number of entries");
    }
  }
}
