import { quoted, refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";
import { type DecimalMark, Kind, kindOf, splitUnit } from "./cell.js";
import type { Layout } from "./layout.js";
import type { TableRecord } from "./records.js";

interface Example {
  line: number;
  cell: string;
}

/** What the first pass over a table learns about one column. */
export class Survey {
  /** The cells of each kind. A number with a unit counts as a word. */
  readonly counts = [0, 0, 0, 0, 0, 0, 0, 0];
  /** The first cell of each kind. A number with a unit is an example of its number's kind. */
  readonly examples: (Example | undefined)[] = [];
  /** The unit of all the words so far, if they are numbers with one unit. */
  private sharedUnit: string | undefined;
  private hasOneWord = true;
  /** Whether one of the cells like 1.234 ends in a zero. */
  hasPaddedThousand = false;

  add(cell: string, line: number): void {
    const kind = kindOf(cell);
    if (this.counts[kind]++ === 0) this.examples[kind] = { line, cell };
    if (kind === Kind.eitherPoint) this.hasPaddedThousand ||= cell.endsWith("0");
    if (kind !== Kind.word) return;
    this.hasOneWord &&= cell === this.examples[kind]?.cell;
    const isFirst = this.counts[kind] === 1;
    if (!isFirst && this.sharedUnit === undefined) return;
    const split = splitUnit(cell);
    this.sharedUnit = isFirst || split?.unit === this.sharedUnit ? split?.unit : undefined;
    if (split) this.examples[kindOf(split.number)] ??= { line, cell };
  }

  private get numbers(): number {
    return this.counts.slice(0, Kind.truth).reduce((total, count) => total + count);
  }

  /** The unit that every number in the column carries, if any. */
  get unit(): string | undefined {
    return this.numbers === 0 ? this.sharedUnit : undefined;
  }

  get isEmpty(): boolean {
    return this.counts.every((count, kind) => count === 0 || kind === Kind.missing);
  }

  get isTruth(): boolean {
    return this.counts[Kind.truth] > 0 && this.numbers + this.counts[Kind.word] === 0;
  }

  /** Words are strays where numbers outnumber them, or where they are one word like "unknown". */
  get isText(): boolean {
    const words = this.counts[Kind.word];
    if (words <= this.numbers || this.sharedUnit !== undefined) return false;
    return this.numbers === 0 || !this.hasOneWord;
  }
}

function checkWidth({ line, cells }: TableRecord, { width, header }: Layout): void {
  if (cells.length === width || (cells.length > width && !cells.slice(width).some(Boolean))) return;
  const hint = cells.length > width ? "; a cell that holds the delimiter needs quotes" : "";
  const count = cells.length === 1 ? `only ${quoted(cells[0])}` : `${cells.length} cells`;
  refuse(
    `line ${line} has ${count}, but the ${header ? "header" : "first row"} has ${width} cells${hint}`,
  );
}

/** The first pass: the kinds of cell in each column, and the number of rows. */
export function surveyColumns(
  body: Iterable<TableRecord>,
  layout: Layout,
): [Survey[], rows: number] {
  const surveys = Array.from({ length: layout.width }, () => new Survey());
  let rows = 0;
  for (const record of body) {
    checkWidth(record, layout);
    if (++rows * layout.width > limits.entries) {
      checkLimit(rows * layout.width, limits.entries, `line ${record.line}: the number of cells`);
    }
    for (let j = 0; j < layout.width; j++) surveys[j].add(record.cells[j], record.line);
  }
  return [surveys, rows];
}

const shown = ({ line, cell }: Example): string => `${quoted(cell)} on line ${line}`;

/** The decimal marks that some cell of these columns leaves no doubt about. */
export function provenMarks(surveys: Survey[]): DecimalMark[] {
  const isProven = (kind: Kind): boolean => surveys.some((survey) => survey.examples[kind]);
  return [
    ...(isProven(Kind.point) ? ["." as const] : []),
    ...(isProven(Kind.comma) ? ["," as const] : []),
  ];
}

/** A column's decimal mark: by its own cells, else by the rest of the file's, else by custom. */
export function decimalMarkOf(
  survey: Survey,
  name: string,
  file: { marks: DecimalMark[]; delimiter: string },
): DecimalMark {
  const [whole, point, comma, eitherPoint, eitherComma] = survey.examples;
  const settle = 'use --decimal "." or --decimal "," to name the decimal mark';
  if (point && comma) {
    refuse(`column ${quoted(name)} has both ${shown(point)} and ${shown(comma)}; ${settle}`);
  }
  if (point || comma) return point ? "." : ",";
  const either = eitherComma ?? eitherPoint;
  if (!either) return ".";
  if (file.marks.length === 1) return file.marks[0];
  // Semicolons go with decimal commas; and 950 beside 1.200 is not how decimals are written.
  const isSuspect =
    file.delimiter === ";" || (whole && /^\d{3}$/.test(whole.cell) && survey.hasPaddedThousand);
  if (!eitherComma && !isSuspect && file.marks.length === 0) return ".";
  return refuse(
    `line ${either.line}, column ${quoted(name)}: ${quoted(either.cell)} may have a decimal mark or a thousands separator, and nothing else in the file tells which; ${settle}`,
  );
}
