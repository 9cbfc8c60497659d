import { InputError } from "@grpda/linalg";
import { checkOptionNames } from "@grpda/linalg/internal";
import { quoted } from "./refuse.js";

type Rule = [expected: string, isValid: (value: unknown) => boolean];

const isString = (value: unknown): boolean => typeof value === "string";
const oneOf = (...choices: unknown[]): Rule => [
  choices.map((choice) => JSON.stringify(choice)).join(" or "),
  (value) => choices.includes(value),
];
const names: Rule = ["a list of names", (value) => Array.isArray(value) && value.every(isString)];
const column: Rule = ["the name of a column", isString];

const RULES = {
  encoding: ["the name of an encoding", isString],
  delimiter: [
    "one character, other than a quote or a line ending",
    (value) => typeof value === "string" && /^[^"\r\n]$/.test(value),
  ],
  decimal: oneOf(".", ","),
  header: oneOf(true, false),
  rowNames: oneOf(true, false),
  skip: ["a whole number, 0 or more", (value) => Number.isInteger(value) && Number(value) >= 0],
  columns: names,
  ignore: names,
  categorical: names,
  dropMissing: oneOf(true, false),
  missing: oneOf("impute", "drop", "refuse"),
  missingCodes: ["a list of texts", names[1]],
  dateOrder: oneOf("dmy", "mdy", "ymd"),
  derive: oneOf(true, false),
  keepTotals: oneOf(true, false),
  forward: oneOf(true, false),
  sheet: ["a name, or a place from 1", (value) => isString(value) || Number.isInteger(value)],
  target: column,
  sampleWeight: column,
  offset: column,
  exposure: column,
  foldColumn: column,
  timeColumn: column,
  format: oneOf("table", "libsvm", "mtx", "npy", "nfg"),
} satisfies Record<string, Rule>;

export const LAYOUT_OPTIONS = [
  "encoding",
  "delimiter",
  "decimal",
  "header",
  "rowNames",
  "skip",
] as const;

/** What fitting and predicting both take. */
export const ROW_OPTIONS: readonly (keyof typeof RULES)[] = [
  ...LAYOUT_OPTIONS,
  "format",
  "sheet",
  "dropMissing",
  "missing",
  "missingCodes",
  "dateOrder",
];

/** Throws on an option that is unknown or of the wrong kind. */
export function checkOptions(options: object, known: readonly (keyof typeof RULES)[]): void {
  checkOptionNames(options, known);
  for (const name of known) {
    const value: unknown = Reflect.get(options, name);
    const [expected, isValid] = RULES[name];
    if (value === undefined || isValid(value)) continue;
    throw new InputError(name, `${name} must be ${expected}, not ${quoted(String(value))}`);
  }
}

/** Throws on an option that would be without effect, because the file is not a table. */
export function refuseTableOptions(options: object, format: string, further: string[] = []): void {
  const forTables = [
    ...LAYOUT_OPTIONS,
    "categorical",
    "dropMissing",
    "missingCodes",
    "dateOrder",
    ...further,
  ];
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || !forTables.includes(name)) continue;
    throw new InputError(name, `${name} is for tables, but the format of this file is ${format}`);
  }
}
