import { DateSurvey } from "../dates/date-survey.js";
import { quoted, refuse } from "../input/refuse.js";
import { type DecimalMark, isMissing, Kind } from "./cell.js";
import {
  type ColumnReader,
  dateReader,
  knownTextReader,
  numberReader,
  textReader,
} from "./column-reader.js";
import type { Layout } from "./layout.js";
import { columnFinder, isAmong, listed, nameColumns } from "./names.js";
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
  isDate?: boolean;
  /** The decimal mark, if some cell has a point or a comma. */
  mark?: DecimalMark;
}

export const placeOf = (line: number, { index, name }: Pick<Choice, "index" | "name">): string =>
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
    options[option]?.map((name) => indices[find(name, options.fixed ? "input" : option)]);
  const [ignored, categorical] = [new Set(select("ignore")), new Set(select("categorical"))];
  const { derive, fixed, keepsGaps = false, undated = [] } = options;
  const unitOf = ({ unit, usualUnit }: Survey): string | undefined =>
    unit ?? (derive ? usualUnit : undefined);
  const seemsText = (survey: Survey): boolean =>
    unitOf(survey) === undefined && (derive ? survey.seemsText : survey.isText);
  const isText = (j: number): boolean => categorical.has(j) || seemsText(surveys[j]);
  const witnesses = indices.filter((j) => !isText(j) && !ignored.has(j));
  const file = {
    marks: provenMarks(witnesses.map((j) => surveys[j])),
    delimiter,
    usualMark: options.usualMark,
  };

  const chosen = (select("columns") ?? indices).filter((j) => !ignored.has(j));
  const units = new Map<string, string>();
  const choices = chosen.map((index, k): Choice => {
    const [name, survey] = [names[index], surveys[index]];
    const { levels, isLoose = false, dates } = fixed?.[k] ?? {};
    if (levels) return { index, name, levels, reader: knownTextReader(name, levels, isLoose) };
    const mayBeDates = !fixed && !categorical.has(index) && !isAmong(name, undated);
    if (dates || (mayBeDates && survey.holdsDates)) {
      const verdict = (survey.dates ?? new DateSurvey(0)).verdict(options.dateOrder, dates?.order);
      return { index, name, isDate: true, reader: dateReader(name, verdict) };
    }
    if (survey.isEmpty && !options.isMatrix && !options.columns && !keepsGaps) {
      const place = placeOf(survey.examples[Kind.missing]?.line ?? 1, { index, name });
      refuse(
        `${place}: every cell is missing, so --drop-missing would leave nothing; use --ignore`,
      );
    }
    if (isText(index) && !fixed) {
      return { index, name, reader: textReader(name, keepsGaps && !categorical.has(index)) };
    }
    const unit = unitOf(survey);
    if (unit !== undefined) units.set(name, unit);
    const comma = survey.examples[Kind.comma];
    if (comma && options.isMatrix && delimiter === "," && !options.decimal) {
      refuse(
        `${placeOf(comma.line, { index, name })}: ${quoted(comma.cell)} may be a pair of payoffs; keep only the row player's, or use --decimal "," if it is one number`,
      );
    }
    const mark = options.decimal ?? decimalMarkOf(survey, name, file);
    const misfit = survey.examples[mark === "." ? Kind.comma : Kind.point];
    if (misfit && keepsGaps) {
      notes.add(
        `Column ${quoted(name)} has ${quoted(misfit.cell)} on line ${misfit.line}, which is no number if the decimal mark is "${mark}". See --decimal.`,
      );
    }
    const reader = numberReader(name, mark, {
      unit,
      isTruth: survey.isTruth,
      readsBrackets: derive,
    });
    const isMarked = survey.examples.slice(Kind.point, Kind.truth).some(Boolean);
    return { index, name, reader, ...(isMarked && { mark }) };
  });
  if (units.size > 0) {
    const [subject, signs] = [
      listed([...units.keys()], 6),
      listed([...new Set(units.values())], 6),
    ];
    notes.add(
      units.size === 1
        ? `Column ${subject} was read as numbers, without its ${signs}.`
        : `Columns ${subject} were read as numbers, without their ${signs}.`,
    );
  }
  return choices;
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
  const kind = choice.isDate ? "a date like the others" : "a number";
  return refuse(`${subject} is not ${kind}; correct it${drop}${purpose.fixed ? "" : asText}`);
}
