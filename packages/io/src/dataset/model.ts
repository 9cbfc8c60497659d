import { InputError } from "@grpda/linalg";
import { READINGS } from "../dates/parse.js";
import type { Input } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { checkLimit, limits } from "../limits.js";
import {
  type Category,
  DATE_PARTS,
  type DateColumn,
  type Feature,
  keyOfFeature,
  PARTS,
} from "./feature.js";
import { calendarLevels, originOf } from "./views.js";

/** A fitted linear model, with all that is needed to apply it to another file. */
export interface SavedModel {
  /** The name of the loss, which decides how a score becomes a prediction. */
  loss: string;
  target: string;
  /** For a classifier of two: the class of a negative score, then that of a positive one. */
  classes?: (string | number)[];
  intercept: number;
  /** For the multinomial loss: one for each class. Each term then names its `class`. */
  intercepts?: number[];
  /** The nonzero coefficients, in the units of the data. */
  terms: (Feature & { coefficient: number; class?: string | number })[];
  /** Every text that was seen in each column of text that the terms use. */
  categories: Category[];
  /** The columns of dates that the terms use. */
  dates?: DateColumn[];
  /** Further cells that count as missing: "-200" in any column, or "age=999" in one. */
  missingCodes?: string[];
  /** The decimal mark of the file that was fitted. It settles a number such as 1,200 in another. */
  decimal?: "." | ",";
  /** A column that is added to the score, or whose logarithm is. `fill` stands in for a gap. */
  offset?: { column: string; isExposure: boolean; fill?: number };
  /** How many columns the file had, if they had no names and so are known only by their places. */
  unnamedColumns?: number;
  /** How the model came about. Predictions do not depend on it. */
  training?: Record<string, unknown>;
}

const FORMAT = "grpda-model";
const NEWEST_VERSION = 2;

type Fields = Record<string, unknown>;

const isText = (value: unknown): value is string => typeof value === "string";
const isClass = (value: unknown): boolean => isText(value) || Number.isFinite(value);
const isListOf = (value: unknown, isItem: (item: Fields) => boolean): value is unknown[] =>
  Array.isArray(value) && value.every((item) => item !== null && isItem(item));

const isOptional = (value: unknown, isValid: (value: Fields) => boolean): boolean =>
  value === undefined || (value !== null && isValid(value as Fields));
const isTexts = (value: unknown): boolean => isListOf(value, isText);
const isOneOf =
  (choices: readonly unknown[]) =>
  (value: unknown): boolean =>
    choices.includes(value);

const isTerm = ({ column, coefficient, part, fill }: Fields): boolean =>
  isText(column) &&
  Number.isFinite(coefficient) &&
  isOptional(part, isOneOf(PARTS)) &&
  isOptional(fill, Number.isFinite);
const isCategory = ({ column, levels, rare }: Fields): boolean =>
  isText(column) && isTexts(levels) && isOptional(rare, isTexts);
const isDateColumn = ({ column, order, origin }: Fields): boolean =>
  isText(column) &&
  isOptional(order, isOneOf(READINGS)) &&
  (order === "time" || (isText(origin) && Number.isFinite(originOf(origin))));
const isOffset = ({ column, isExposure, fill }: Fields): boolean =>
  isText(column) &&
  typeof isExposure === "boolean" &&
  isOptional(fill, (value) => Number.isFinite(value) && (!isExposure || Number(value) > 0));

function faultInFields(model: Fields): string | undefined {
  const { classes, intercepts } = model;
  const count = Array.isArray(intercepts) ? intercepts.length : 2;
  const checks = {
    loss: isText(model.loss),
    target: isText(model.target),
    intercepts: isOptional(intercepts, (list) => isListOf(list, Number.isFinite) && count >= 2),
    classes:
      (classes === undefined && intercepts === undefined) ||
      (isListOf(classes, isClass) &&
        classes.length === count &&
        (!intercepts || new Set(classes).size === count)),
    intercept: Number.isFinite(model.intercept),
    unnamedColumns: isOptional(model.unnamedColumns, Number.isSafeInteger),
    categories: isListOf(model.categories, isCategory),
    dates: isOptional(model.dates, (list) => isListOf(list, isDateColumn)),
    missingCodes: isOptional(model.missingCodes, isTexts),
    decimal: isOptional(model.decimal, isOneOf([".", ","])),
    offset: isOptional(model.offset, isOffset),
    terms: isListOf(model.terms, isTerm),
  };
  const [damaged] = Object.entries(checks).find(([, isValid]) => !isValid) ?? [];
  return damaged && `"${damaged}" is missing or damaged`;
}

function faultInTerms(model: SavedModel): string | undefined {
  const { terms, categories, dates = [], offset, intercepts } = model;
  const levels = new Map(categories.map(({ column, levels }) => [column, new Set(levels)]));
  const pooled = new Set(categories.filter(({ rare }) => rare?.length).map(({ column }) => column));
  const dated = new Set(dates.map(({ column }) => column));
  const classes = new Set<unknown>(intercepts ? model.classes : [undefined]);
  function fieldAgainst({ column, level, part }: Feature): string | undefined {
    const isDatePart = DATE_PARTS.some((one) => one === part);
    if (part !== "missing" && isDatePart !== dated.has(column)) return "dates";
    if (part === undefined && level !== undefined)
      return levels.get(column)?.has(level) ? undefined : "categories";
    if (part === "rare" ? !pooled.has(column) : levels.has(column)) return "categories";
    const known = calendarLevels(part);
    return (level === undefined ? known.length === 0 : known.includes(level)) ? undefined : "part";
  }
  const seen = new Set<string>();
  for (const [k, term] of terms.entries()) {
    const field = classes.has(term.class) ? fieldAgainst(term) : "classes";
    if (field) return `term ${k + 1} does not agree with its "${field}"`;
    const key = keyOfFeature(term) + JSON.stringify(term.class);
    if (seen.has(key)) return `term ${k + 1} repeats an earlier one`;
    seen.add(key);
  }
  const isNumber = !offset || !(levels.has(offset.column) || dated.has(offset.column));
  return isNumber ? undefined : `"offset" is not a column of numbers`;
}

/** The oldest version of the format that holds the model, so that older releases read what they can. */
export function versionOf(model: SavedModel): number {
  const { terms, categories, intercepts, dates, missingCodes, decimal, offset } = model;
  const additions = [
    ...[intercepts, dates, missingCodes, decimal, offset],
    ...terms.flatMap(({ part, fill }) => [part, fill]),
    ...categories.map(({ rare }) => rare),
  ];
  return additions.some((field) => field !== undefined) ? 2 : 1;
}

export function checkModel(model: object, argument: string): asserts model is SavedModel {
  const fault = faultInFields({ ...model }) ?? faultInTerms(model as SavedModel);
  if (fault) throw new InputError(argument, `the model's ${fault}`);
}

/** A model as JSON, marked with the version of its format. Names are values, never keys. */
export function writeModel(model: SavedModel): string {
  checkModel(model, "model");
  return `${JSON.stringify({ format: FORMAT, version: versionOf(model), ...model }, null, 2)}\n`;
}

function parseJson(input: Input): Fields | null {
  let text = "";
  for (const line of lines(input)) {
    text += `${line}\n`;
    checkLimit(text.length, limits.lineLength, "the length of the model");
  }
  try {
    return JSON.parse(text);
  } catch {
    return refuse("this is not a saved model: it is not valid JSON");
  }
}

/** Reads what {@link writeModel} wrote. A model of a newer format is refused. */
export function readModel(input: Input): SavedModel {
  const { format, version, ...model } = parseJson(input) ?? {};
  if (format !== FORMAT) refuse("this is not a saved model; save one with grpda fit --out");
  if (typeof version === "number" && version > NEWEST_VERSION) {
    refuse(
      `the model has format version ${version}, which is newer than version ${NEWEST_VERSION} that this grpda reads; update grpda`,
    );
  }
  if (version !== 1 && version !== 2) refuse(`the model's "version" is missing or damaged`);
  checkModel(model, "input");
  return model;
}
