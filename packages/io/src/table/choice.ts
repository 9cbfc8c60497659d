import { quoted, refuse } from "../input/refuse.js";
import { isMissing, Kind } from "./cell.js";
import { type ColumnReader, knownTextReader, numberReader, textReader } from "./column-reader.js";
import type { Layout } from "./layout.js";
import { columnFinder, listed, nameColumns } from "./names.js";
import type { Purpose, TableOptions } from "./options.js";
import type { TableRecord } from "./records.js";
import { decimalMarkOf, provenMarks, type Survey } from "./survey.js";

/** A column that is to be read. */
export interface Choice {
  index: number;
  name: string;
  reader: ColumnReader;
  /** The only texts that it may hold, where those are fixed. */
  levels?: string[];
}

const placeOf = (line: number, { index, name }: Pick<Choice, "index" | "name">): string =>
  `line ${line}, column ${index + 1} (${quoted(name)})`;

/** The columns that the options select among `indices`, each with the reader that suits its cells. */
export function chooseColumns(
  indices: number[],
  surveys: Survey[],
  { header = [], width, delimiter }: Layout,
  options: TableOptions & Purpose,
  notes: Set<string>,
): Choice[] {
  const names = nameColumns(header, width, notes);
  const find = columnFinder(indices.map((j) => names[j]));
  const select = (option: "columns" | "ignore" | "categorical"): number[] | undefined =>
    options[option]?.map((name) => indices[find(name, options.levels ? "input" : option)]);
  const [ignored, categorical] = [new Set(select("ignore")), new Set(select("categorical"))];
  const isText = (j: number): boolean => categorical.has(j) || surveys[j].isText;
  const witnesses = indices.filter((j) => !isText(j) && !ignored.has(j));
  const file = { marks: provenMarks(witnesses.map((j) => surveys[j])), delimiter };

  const chosen = (select("columns") ?? indices).filter((j) => !ignored.has(j));
  return chosen.map((index, k) => {
    const [name, survey, levels] = [names[index], surveys[index], options.levels?.[k]];
    if (levels) return { index, name, levels, reader: knownTextReader(name, levels) };
    if (survey.isEmpty && !options.isMatrix && !options.columns) {
      const place = placeOf(survey.examples[Kind.missing]?.line ?? 1, { index, name });
      refuse(
        `${place}: every cell is missing, so --drop-missing would leave nothing; use --ignore`,
      );
    }
    if (isText(index) && !options.levels) return { index, name, reader: textReader(name) };
    if (survey.unit !== undefined) {
      notes.add(`Column ${quoted(name)} was read as numbers, without its ${quoted(survey.unit)}.`);
    }
    const comma = survey.examples[Kind.comma];
    if (comma && options.isMatrix && delimiter === "," && !options.decimal) {
      refuse(
        `${placeOf(comma.line, { index, name })}: ${quoted(comma.cell)} may be a pair of payoffs; keep only the row player's, or use --decimal "," if it is one number`,
      );
    }
    const mark = options.decimal ?? decimalMarkOf(survey, name, file);
    return { index, name, reader: numberReader(name, mark, survey) };
  });
}

/** Says what is wrong with a cell that its reader could not read, and what would help. */
export function refuseCell(record: TableRecord, choice: Choice, purpose: Purpose): never {
  const cell = record.cells[choice.index];
  const place = placeOf(record.line, choice);
  const drop = purpose.isMatrix ? "" : ", or leave out such rows with --drop-missing";
  if (cell === "") refuse(`${place}: the cell is empty; fill it in${drop}`);
  const subject = `${place}: ${quoted(cell)}`;
  if (isMissing(cell)) refuse(`${subject} is a missing value; fill it in${drop}`);
  if (choice.levels) {
    refuse(
      `${subject} is new to the model, which knows ${listed(choice.levels, 8)}; correct it${drop}`,
    );
  }
  const asText = purpose.isMatrix
    ? "; if the first column holds names, use --row-names"
    : "; to read the column as text, use --categorical";
  return refuse(`${subject} is not a number; correct it${drop}${purpose.levels ? "" : asText}`);
}
