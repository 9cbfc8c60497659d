import { InputError } from "@grpda/linalg";
import type { Input } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { checkLimit, limits } from "../limits.js";
import type { Feature } from "../table/to-matrix.js";

/** A fitted linear model, with all that is needed to apply it to another file. */
export interface SavedModel {
  /** The name of the loss, which decides how a score becomes a prediction. */
  loss: string;
  target: string;
  /** For a classifier: the class of a negative score, then that of a positive one. */
  classes?: (string | number)[];
  intercept: number;
  /** The nonzero coefficients, in the units of the data. */
  terms: (Feature & { coefficient: number })[];
  /** Every text that was seen in each column of text that the terms use. */
  categories: { column: string; levels: string[] }[];
  /** How many columns the file had, if they had no names and so are known only by their places. */
  unnamedColumns?: number;
  /** How the model came about. Predictions do not depend on it. */
  training?: Record<string, unknown>;
}

const FORMAT = "grpda-model";
const VERSION = 1;

type Fields = Record<string, unknown>;

const isText = (value: unknown): value is string => typeof value === "string";
const isClass = (value: unknown): boolean => isText(value) || Number.isFinite(value);
const isListOf = (value: unknown, isItem: (item: Fields) => boolean): value is unknown[] =>
  Array.isArray(value) && value.every((item) => item !== null && isItem(item));

function faultInFields(model: Fields): string | undefined {
  const { loss, target, classes, intercept, terms, categories, unnamedColumns } = model;
  const checks = {
    loss: isText(loss),
    target: isText(target),
    classes: classes === undefined || (isListOf(classes, isClass) && classes.length === 2),
    intercept: Number.isFinite(intercept),
    unnamedColumns: unnamedColumns === undefined || Number.isSafeInteger(unnamedColumns),
    categories: isListOf(categories, (c) => isText(c.column) && isListOf(c.levels, isText)),
    terms: isListOf(terms, (term) => isText(term.column) && Number.isFinite(term.coefficient)),
  };
  const [damaged] = Object.entries(checks).find(([, isValid]) => !isValid) ?? [];
  return damaged && `"${damaged}" is missing or damaged`;
}

function faultInTerms({ terms, categories }: SavedModel): string | undefined {
  const levels = new Map(categories.map(({ column, levels }) => [column, new Set(levels)]));
  const seen = new Set<string>();
  for (const [k, { column, level }] of terms.entries()) {
    const key = JSON.stringify([column, level]);
    const isListed = level === undefined ? !levels.has(column) : levels.get(column)?.has(level);
    if (!isListed) return `term ${k + 1} does not agree with its "categories"`;
    if (seen.has(key)) return `term ${k + 1} repeats an earlier one`;
    seen.add(key);
  }
  return undefined;
}

export function checkModel(model: object, argument: string): asserts model is SavedModel {
  const fault = faultInFields({ ...model }) ?? faultInTerms(model as SavedModel);
  if (fault) throw new InputError(argument, `the model's ${fault}`);
}

/** A model as JSON, marked with the version of its format. Names are values, never keys. */
export function writeModel(model: SavedModel): string {
  checkModel(model, "model");
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...model }, null, 2)}\n`;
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
  if (typeof version === "number" && version > VERSION) {
    refuse(
      `the model has format version ${version}, which is newer than version ${VERSION} that this grpda reads; update grpda`,
    );
  }
  if (version !== VERSION) refuse(`the model's "version" is missing or damaged`);
  checkModel(model, "input");
  return model;
}
