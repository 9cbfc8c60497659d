// One sentence for each kind of thing that was done. Advice comes last, as "To …, use --flag value.",
// a form that the playground turns into a button.
import { quoted } from "../input/refuse.js";
import type { GappedColumn } from "../table/column-reader.js";
import type { GappedTable } from "../table/gapped-table.js";
import { folded, listed } from "../table/names.js";
import { findCodes } from "./codes.js";
import { CALENDAR_PARTS, type Encoding, MISSING_LEVEL } from "./feature.js";
import { findLeaks } from "./leaks.js";
import { countGaps } from "./views.js";

const NAMES_SHOWN = 5;
/** A code that is in more columns than this is a habit of the whole file. */
const FEW_COLUMNS = 3;

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

/** '"age"', or '12 columns ("age", …)'. */
export function someColumns(names: string[]): string {
  if (names.length === 1) return listed(names);
  if (names.length <= NAMES_SHOWN)
    return `${listed(names.slice(0, -1))} and ${listed(names.slice(-1))}`;
  return `${names.length} columns (${listed(names.slice(0, NAMES_SHOWN - 2))}, …)`;
}

const namesOf = (columns: GappedColumn[]): string[] => columns.map(({ name }) => name);
const values = (texts: string[]): string => texts.map((text) => JSON.stringify(text)).join(" ");

export function noteOnIdentifiers(columns: GappedColumn[]): string[] {
  if (columns.length === 0) return [];
  const [{ name, levels = [], isOverfull }] = columns;
  if (columns.length > 1) {
    return [
      `Left out ${someColumns(namesOf(columns))}, whose texts are nearly all different. See --categorical.`,
    ];
  }
  const size = isOverfull ? "over a million" : levels.length;
  const advice = isOverfull ? "" : ` To keep it, use --categorical ${values([name])}.`;
  return [
    `Column ${quoted(name)} was left out: it has ${size} different texts in ${columns[0].values.length - countGaps(columns[0])} rows (${listed(levels, 4)}).${advice}`,
  ];
}

/** 'such as "n.a." on line 4, column 2 ("age")', for the first word among numbers or dates. */
export function exampleOfStray(table: GappedTable, columns: GappedColumn[]): string | undefined {
  for (const column of columns) {
    const [row] = table.strays(column);
    if (row === undefined) continue;
    return `such as ${quoted(table.cell(row, column))} on ${table.place(row, column)}`;
  }
  return undefined;
}

/** Call it before the gaps of text become a level. */
export function notesOnGaps(table: GappedTable, columns: GappedColumn[]): string[] {
  const gapped = columns.filter((column) => countGaps(column) > 0);
  const numbers = gapped.filter(({ levels }) => !levels);
  const texts = gapped.filter(({ levels }) => levels);
  const cells = counted(
    numbers.reduce((sum, column) => sum + countGaps(column), 0),
    "missing cell",
  );
  const done = [
    ...(numbers.length > 0
      ? [`Filled ${cells} of ${someColumns(namesOf(numbers))} with the column's mean.`]
      : []),
    ...(texts.length > 0
      ? [`In ${someColumns(namesOf(texts))}, a missing text counts as the level ${MISSING_LEVEL}.`]
      : []),
  ];
  if (done.length === 0) return [];
  const strays = numbers.reduce((sum, column) => sum + table.strays(column).length, 0);
  const stray = exampleOfStray(table, numbers);
  return [
    `${done.join(" ")} See --missing.`,
    ...(stray
      ? [`Took ${counted(strays, "unreadable cell")} as missing, ${stray}. See --categorical.`]
      : []),
  ];
}

/** Two texts that are probably one, such as "North" and "north.". */
export function noteOnLookalikes(columns: GappedColumn[]): string[] {
  const pairs = columns.flatMap(({ name, levels = [] }) => {
    const seen = new Map<string, string>();
    for (const level of levels) {
      const key = folded(level).replace(/\.$/, "");
      const twin = seen.get(key);
      if (twin !== undefined) return [`${quoted(name)} has ${quoted(twin)} and ${quoted(level)}`];
      seen.set(key, level);
    }
    return [];
  });
  if (pairs.length === 0) return [];
  const more =
    pairs.length > 1 ? ` So do texts in ${counted(pairs.length - 1, "other column")}.` : "";
  return [`Column ${pairs[0]}, which count as different.${more}`];
}

export function notesOnText({ features, categories }: Encoding): string[] {
  const names = categories.filter(({ levels }) => levels.length > 1).map(({ column }) => column);
  if (names.length === 0) return [];
  const pooled = categories.filter(({ rare }) => rare);
  const count = pooled.reduce((sum, { rare = [] }) => sum + rare.length, 0);
  const pooling =
    count > 0
      ? [
          `Pooled ${count} rare texts of ${someColumns(pooled.map(({ column }) => column))}, one pool a column.`,
        ]
      : [];
  if (names.length > 1)
    return [`The texts of ${someColumns(names)} became indicator columns.`, ...pooling];
  const levels = features.flatMap(({ column, level }) =>
    column === names[0] ? (level ?? []) : [],
  );
  const result = levels.length <= 1 ? "an indicator column" : "indicator columns";
  const which = levels.length > 0 ? ` for ${listed(levels, 8)}` : "";
  return [`Column ${quoted(names[0])} holds text, and became ${result}${which}.`, ...pooling];
}

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first", time: "as a time" };

/** Says where the order of day and month was a guess, or does not suit every cell. */
export function noteOnDateOrder(columns: GappedColumn[]): string[] {
  for (const { name, dates } of columns) {
    if (!dates?.needsOrder) continue;
    const { reading, doubtful, contrary } = dates;
    if (doubtful !== undefined) {
      const other = reading === "dmy" ? "mdy" : "dmy";
      return [
        `In ${quoted(name)}, day and month cannot be told apart: ${quoted(doubtful)} was read ${ORDER_NAMES[reading]}. To read it ${ORDER_NAMES[other]}, use --date-order ${other}.`,
      ];
    }
    if (contrary === undefined) continue;
    return [
      `The dates of ${quoted(name)} were read ${ORDER_NAMES[reading]}, which ${quoted(contrary)} cannot be, so others may be misread too. See --date-order.`,
    ];
  }
  return [];
}

export function noteOnDates({ features, dates }: Encoding): string[] {
  if (dates.length === 0) return [];
  const parts = CALENDAR_PARTS.filter((part) => features.some((feature) => feature.part === part));
  const calendar =
    parts.length > 0
      ? `, and indicators of the ${parts.join(", ").replace(/, (\w+)$/, " and $1")}`
      : "";
  const kind = dates.every(({ order }) => order === "time") ? "times" : "dates";
  return [
    `The ${kind} of ${someColumns(dates.map(({ column }) => column))} became a trend${calendar}.`,
  ];
}

export function noteOnCodes(columns: GappedColumn[]): string[] {
  const codes = [...findCodes(columns.filter(({ levels, dates }) => !levels && !dates))].slice(
    0,
    NAMES_SHOWN,
  );
  if (codes.length === 0) return [];
  const found = codes.map(([code, names]) => `${code} in ${someColumns(names)}`).join("; ");
  const flags = codes.flatMap(([code, names]) =>
    names.length > FEW_COLUMNS
      ? [String(code)]
      : names.map((name) => JSON.stringify(`${name}=${code}`)),
  );
  return [
    `This looks like a code for a missing value, but was fitted as a number: ${found}. To take it as missing, use --missing-code ${flags.join(" ")}.`,
  ];
}

export function noteOnLeaks(columns: GappedColumn[], target: GappedColumn): string[] {
  const names = findLeaks(columns, target).slice(0, NAMES_SHOWN);
  if (names.length === 0) return [];
  const [gives, it] = names.length === 1 ? ["gives", "it"] : ["give", "them"];
  return [
    `${someColumns(names)} ${gives} the target away: the model is of use only if you know ${it} when you predict. To leave ${it} out, use --ignore ${values(names)}.`,
  ];
}
