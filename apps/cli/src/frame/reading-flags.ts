import type { Format, LayoutOptions, RowOptions } from "@grpda/io";
import { type Command, Option } from "commander";
import { wholeNumber } from "./flags.js";

/** The flags that settle how a file is read. Each is the reader's option of the same name. */
export interface ReadingFlags extends LayoutOptions {
  format?: Format;
}

/** The further flags that fit and predict share. */
export interface RowFlags extends Omit<RowOptions, "missingCodes"> {
  missingCode?: string[];
}

const WORDS = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
  ["comma", ","],
  ["semicolon", ";"],
  ["point", "."],
]);

/** Characters that are awkward to type in a shell may be given by name. */
const character = (text: string): string => WORDS.get(text.toLowerCase()) ?? text;

export function addReadingFlags(command: Command, formats: Format[]): Command {
  return command
    .optionsGroup("Reading the file (detected unless it is ambiguous):")
    .addOption(new Option("--format <name>", "the kind of file").choices(formats))
    .option("--delimiter <character>", "between cells; also tab or space", character)
    .option("--decimal <mark>", 'the decimal mark: "." or ","', character)
    .option("--header", "the first row names the columns")
    .option("--no-header", "the first row is data")
    .option("--row-names", "the first column names the rows")
    .option("--no-row-names", "the first column is data")
    .option("--skip <lines>", "the number of lines above the table", wholeNumber(0))
    .option("--encoding <name>", "such as windows-1251 or shift_jis");
}

export function readingOptions(flags: ReadingFlags): ReadingFlags {
  const { format, delimiter, decimal, header, rowNames, skip, encoding } = flags;
  return { format, delimiter, decimal, header, rowNames, skip, encoding };
}

/** Adds the flags of {@link RowFlags} that are about cells. `dropping` says what dropping rows does. */
export function addRowFlags(command: Command, dropping: string): Command {
  const missing = "for a missing cell or a stray word (default: impute)";
  const order = "of day, month and year in 03/04/05 (default: told from the dates)";
  return command
    .option("--sheet <name>", "the sheet of a workbook, or its number")
    .addOption(new Option("--missing <how>", missing).choices(["impute", "drop", "refuse"]))
    .option("--drop-missing", dropping)
    .option("--missing-code <codes...>", "further cells that are missing: -200, or age=999")
    .addOption(new Option("--date-order <order>", order).choices(["dmy", "mdy", "ymd"]));
}

export function rowOptions(flags: RowFlags): RowOptions {
  const { sheet, missing, dropMissing, missingCode: missingCodes, dateOrder } = flags;
  return { ...readingOptions(flags), sheet, missing, dropMissing, missingCodes, dateOrder };
}
