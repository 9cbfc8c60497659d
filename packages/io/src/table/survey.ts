import { DateSurvey } from "../dates/date-survey.js";
import { quoted, refuse } from "../input/refuse.js";
import { CENSUS_SHARE, checkLimit, limits } from "../limits.js";
import {
  type DecimalMark,
  detached,
  isPlaceholder,
  Kind,
  kindOf,
  looksLikeWord,
  splitUnit,
  unbracketed,
} from "./cell.js";
import type { Layout } from "./layout.js";
import type { TableRecord } from "./records.js";

interface Example {
  line: number;
  cell: string;
}

const FEW_CODES = 16;
/** The share of a column's filled cells that must carry a unit for the rest to be strays. */
const MOSTLY = 0.8;
/** After so many more words than numbers with a unit, a column is text. */
const WORDS_BEFORE_UNIT = 20;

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
  /** What the cells are as dates, once one of them may be a date. */
  dates: DateSurvey | undefined;
  /** The first unit that was seen, and how many cells carry it. */
  private firstUnit: string | undefined;
  private withUnit = 0;
  private readonly isThorough: boolean;
  private placeholders = 0;
  /** The different cells, as long as they are few enough to be the codes of categories. */
  private different: string[] | undefined;

  /** @param isThorough Whether to look for dates, codes and negatives in brackets too. */
  constructor(isThorough: boolean) {
    this.isThorough = isThorough;
    if (isThorough) this.different = [];
  }

  add(written: string, line: number): void {
    const cell = this.isThorough ? unbracketed(written) : written;
    const kind = kindOf(cell);
    if (this.counts[kind]++ === 0) this.examples[kind] = { line, cell };
    if (kind === Kind.missing) return;
    if (this.isThorough) this.addToDates(cell, kind);
    if (
      this.different?.includes(cell) === false &&
      this.different.push(detached(cell)) > FEW_CODES
    ) {
      this.different = undefined;
    }
    if (kind === Kind.eitherPoint) this.hasPaddedThousand ||= cell.endsWith("0");
    if (kind !== Kind.word) return;
    if (this.isThorough && isPlaceholder(cell)) this.placeholders++;
    this.hasOneWord &&= cell === this.examples[kind]?.cell;
    const isFirst = this.counts[kind] === 1;
    if (this.counts[kind] - this.placeholders > 2 * this.withUnit + WORDS_BEFORE_UNIT) return;
    const split = splitUnit(cell);
    this.firstUnit ??= split?.unit;
    if (split && split.unit === this.firstUnit) this.withUnit++;
    this.sharedUnit = isFirst || split?.unit === this.sharedUnit ? split?.unit : undefined;
    if (split) this.examples[kindOf(split.number)] ??= { line, cell };
  }

  private addToDates(cell: string, kind: Kind): void {
    // 202401 and 20240131 are the only numbers that may be dates.
    const mayBeDate =
      kind === Kind.word || (kind === Kind.whole && (cell.length === 6 || cell.length === 8));
    if (mayBeDate)
      this.dates ??= new DateSurvey(
        this.numbers + this.counts[Kind.truth] - Number(kind !== Kind.word),
      );
    this.dates?.add(cell, mayBeDate);
  }

  private get numbers(): number {
    return this.counts.slice(0, Kind.truth).reduce((total, count) => total + count);
  }

  /** The unit that every number in the column carries, if any. */
  get unit(): string | undefined {
    return this.numbers === 0 ? this.sharedUnit : undefined;
  }

  /** The unit of most cells, in a column that has a few stray words or bare numbers too. */
  get usualUnit(): string | undefined {
    const filled = this.numbers + this.counts[Kind.word] - this.placeholders;
    if (this.withUnit === 0) return undefined;
    return this.withUnit >= MOSTLY * filled || /^\p{Sc}$/u.test(this.sharedUnit ?? "")
      ? this.firstUnit
      : undefined;
  }

  /** {@link isText} for a reader that fills gaps, and so must not take what is no gap for one. */
  get seemsText(): boolean {
    const words = this.counts[Kind.word] - this.placeholders;
    const few = (this.different ?? []).filter(looksLikeWord);
    if (this.numbers === 0) return this.isText;
    // 1, 2 and "3+" are the names of categories, and so are 1, 2, "A" and "B".
    if (few.some((word) => /^[<>≤≥]=? ?\d+$|^\d+ ?\+$/.test(word))) return true;
    if (few.length > 1 && words >= 2 * few.length) return true;
    // Tickets and postcodes are numbers in some rows, and various words in many others.
    const areMany = words > 2 && words > (1 - MOSTLY) * (this.numbers + words);
    return (areMany && !this.hasOneWord) || (this.isText && words > this.numbers);
  }

  get holdsDates(): boolean {
    return this.dates?.holdsDates(this.numbers > this.counts[Kind.word]) ?? false;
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
  if (!cells.some(Boolean)) return;
  const hint = cells.length > width ? "; a cell that holds the delimiter needs quotes" : "";
  const count = cells.length === 1 ? `only ${quoted(cells[0])}` : `${cells.length} cells`;
  refuse(
    `line ${line} has ${count}, but the ${header ? "header" : "first row"} has ${width} cells${hint}`,
  );
}

/** A source or a remark below the table: words that do not fill the row. */
const isFootnote = ({ cells }: TableRecord, { width }: Layout): boolean =>
  width > 1 && cells.length === 1 && /\p{L}.* .*[\p{L}\d]|^[#*(`]|^[-=_]{3}/u.test(cells[0]);

/**
 * The first pass: the kinds of cell in each column, and the number of rows.
 *
 * @param onFootnote Hears of the text below the table. Without it, such text is a ragged row.
 * @param onLarge Hears once that the table may be going to pass a limit.
 */
export function surveyColumns(
  body: Iterable<TableRecord>,
  layout: Layout,
  {
    isThorough,
    onFootnote,
    onLarge,
  }: { isThorough?: boolean; onFootnote?: (line: number) => void; onLarge?: () => void },
): [Survey[], rows: number] {
  const surveys = Array.from({ length: layout.width }, () => new Survey(isThorough ?? false));
  const large = Math.ceil(CENSUS_SHARE * Math.min(limits.dimension, limits.entries / layout.width));
  let rows = 0;
  let footnote: TableRecord | undefined;
  for (const record of body) {
    if (
      onFootnote &&
      rows > 0 &&
      (footnote ? record.cells.length < layout.width : isFootnote(record, layout))
    ) {
      footnote ??= record;
      continue;
    }
    checkWidth(footnote ?? record, layout);
    if (rows === large) onLarge?.();
    if (++rows * layout.width > limits.entries) {
      checkLimit(rows * layout.width, limits.entries, `line ${record.line}: the number of cells`);
    }
    if (rows > limits.dimension)
      checkLimit(rows, limits.dimension, `line ${record.line}: the number of rows`);
    for (let j = 0; j < layout.width; j++) surveys[j].add(record.cells[j] ?? "", record.line);
  }
  if (footnote) onFootnote?.(footnote.line);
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
  file: { marks: DecimalMark[]; delimiter: string; usualMark?: DecimalMark },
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
  if (file.usualMark === "." && file.delimiter !== ";") return ".";
  if (file.usualMark === "," && (eitherComma || file.delimiter === ";")) return ",";
  // Semicolons go with decimal commas; and 950 beside 1.200 is not how decimals are written.
  const isSuspect =
    file.usualMark === "," ||
    file.delimiter === ";" ||
    (whole && /^\d{3}$/.test(whole.cell) && survey.hasPaddedThousand);
  if (!eitherComma && !isSuspect && file.marks.length === 0) return ".";
  return refuse(
    `line ${either.line}, column ${quoted(name)}: ${quoted(either.cell)} may have a decimal mark or a thousands separator, and nothing else in the file tells which; ${settle}`,
  );
}
