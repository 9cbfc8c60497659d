import { refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";

/** Any run of white space. */
export const SPACES = " ";
/** Two spaces or more, as in an aligned table whose cells have spaces in them. */
export const GAPS = "  ";

/** A row of a table as it is written. */
export interface TableRecord {
  /** The line on which it starts, from 1. */
  line: number;
  /** Unquoted and trimmed. */
  cells: string[];
  /** How many of the cells were in quotes. */
  quotes: number;
}

const QUOTE = 34;
const SEPARATORS: Record<string, RegExp> = { [SPACES]: /[ \t]+/g, [GAPS]: /[ \t]{2,}|\t/g };

/** A row is split no further, for a line may hold more cells than an array can. */
const MOST_CELLS = 2 * limits.tableColumns;

function splitPlain(text: string, delimiter: string): string[] {
  const cells =
    delimiter in SEPARATORS
      ? text.trim().split(SEPARATORS[delimiter], MOST_CELLS)
      : text.split(delimiter, MOST_CELLS);
  for (let j = 0; j < cells.length; j++) cells[j] = cells[j].trim();
  return cells;
}

function endOfCell(text: string, from: number, delimiter: string): number {
  const separator: RegExp | undefined = SEPARATORS[delimiter];
  if (separator) separator.lastIndex = from;
  const end = separator ? (separator.exec(text)?.index ?? -1) : text.indexOf(delimiter, from);
  return end < 0 ? text.length : end;
}

/** RFC 4180, and padding around the quotes. A quote inside an unquoted cell is a plain character. */
function splitQuoted(
  record: TableRecord,
  firstLine: string,
  delimiter: string,
  nextLine: () => string | undefined,
): void {
  const isAligned = delimiter in SEPARATORS;
  const isPadding = (c: string): boolean =>
    (c === " " || c === "\t") && (isAligned || c !== delimiter);
  const place = (): string => `line ${record.line}, column ${record.cells.length + 1}`;
  let text = firstLine;
  for (let at = 0; at <= text.length && record.cells.length < MOST_CELLS; at++) {
    while (isPadding(text[at])) at++;
    if (isAligned && at === text.length) return;
    let inQuotes: string | undefined;
    if (text.charCodeAt(at) === QUOTE) {
      inQuotes = "";
      record.quotes++;
      do {
        let close = text.indexOf('"', ++at);
        for (; close < 0; close = text.indexOf('"')) {
          inQuotes += `${text.slice(at)}\n`;
          text = nextLine() ?? refuse(`${place()}: a quote is opened and never closed`);
          at = 0;
          if (inQuotes.length <= limits.lineLength) continue;
          checkLimit(inQuotes.length, limits.lineLength, `${place()}: the length in quotes`);
        }
        const isDoubled = text.charCodeAt(close + 1) === QUOTE;
        inQuotes += text.slice(at, isDoubled ? close + 1 : close);
        at = close + 1;
        if (inQuotes.length > limits.lineLength)
          checkLimit(inQuotes.length, limits.lineLength, `${place()}: the length in quotes`);
      } while (text.charCodeAt(at) === QUOTE);
    }
    const end = endOfCell(text, at, delimiter);
    const bare = text.slice(at, end).trim();
    if (inQuotes !== undefined && bare !== "") {
      refuse(`${place()}: text follows a closing quote; inside quotes, write a quote as ""`);
    }
    record.cells.push(inQuotes?.trim() ?? bare);
    at = end;
  }
}

/**
 * The rows of a table below line `skip`, without those that are blank or hold only delimiters.
 *
 * With `keepsEmpty`, a row of empty cells counts unless only such rows follow it.
 *
 * This is the inner loop of reading a table. It is not left to a CSV library because none takes
 * columns aligned by spaces, and those that take padding around quotes are several times slower.
 */
export function* records(
  lines: Iterable<string>,
  delimiter: string,
  skip = 0,
  keepsEmpty = false,
): Generator<TableRecord> {
  const rest = lines[Symbol.iterator]();
  const empty: TableRecord[] = [];
  let line = 0;
  const nextLine = (): string | undefined => {
    line++;
    return rest.next().value;
  };
  try {
    for (let text = nextLine(); text !== undefined; text = nextLine()) {
      if (line <= skip) continue;
      const record: TableRecord = { line, cells: [], quotes: 0 };
      if (text.includes('"')) splitQuoted(record, text, delimiter, nextLine);
      else record.cells = splitPlain(text, delimiter);
      if (record.cells.length === MOST_CELLS) {
        refuse(`line ${line} has more cells than the limit of 1,000,000 columns`);
      }
      if (record.cells.some((cell) => cell !== "")) {
        if (empty.length > 0) yield* empty.splice(0);
        yield record;
      } else if (keepsEmpty && record.cells.length + record.quotes > 1) {
        checkLimit(
          empty.push(record),
          limits.tableColumns,
          `line ${line}: the number of empty rows`,
        );
      }
    }
  } finally {
    rest.return?.();
  }
}
