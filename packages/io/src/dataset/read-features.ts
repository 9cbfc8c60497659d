import type { StoredOperator } from "@grpda/linalg";
import { detectFormat } from "../format.js";
import type { Input } from "../input/bytes.js";
import { checkOptions, ROW_OPTIONS, refuseTableOptions } from "../input/check-options.js";
import { quoted, refuse } from "../input/refuse.js";
import { selectColumns, store } from "../matrix/source.js";
import { GappedTable } from "../table/gapped-table.js";
import { throughWorkbook } from "../workbook/read-xlsx.js";
import { missingPolicy, type RowOptions } from "./dataset.js";
import { Design } from "./design.js";
import { nameOfFeature } from "./feature.js";
import { checkModel, type SavedModel, versionOf } from "./model.js";
import { fillGaps, offsetOf } from "./new-rows.js";
import { noteOnDateOrder } from "./notes.js";
import { findNumbered, indexOfName, openNumbered } from "./numbered.js";
import { featuresOfModel } from "./to-model.js";

export interface FeatureOptions extends RowOptions {}

/** The rows that a saved model is to be applied to. */
export interface FeatureMatrix {
  /** One column for each term of the model, which classes share; one of zeros if it has none. */
  X: StoredOperator;
  /** What `predict` adds to each row's score, if the model has an offset. */
  offset?: Float64Array;
  rowNames?: string[];
  /** In a table, the line on which each row starts. */
  lines?: Uint32Array;
  /** What was skipped, dropped or assumed, in sentences to show to the user. */
  notes: string[];
}

const isIndex = (name: string): boolean => /^\d+$/.test(name);

/** Without names, a column that is taken out or put in shifts the others unnoticed. */
function checkPlaces(width: number, { unnamedColumns: count, target, terms }: SavedModel): void {
  // pandas' "1" is the second column, and LIBSVM's comes after the label.
  const numbered = terms.find(({ column }) => isIndex(column));
  if (numbered) {
    refuse(
      `the columns have no names, and the model's ${quoted(numbered.column)} is a name, not a place; give the rows in the form of the file that was fitted, and use --header if the first row holds names`,
    );
  }
  const lacksOnlyTarget = target === `V${count}` && width + 1 === count;
  if (count === undefined || width === count || lacksOnlyTarget) return;
  refuse(
    `the columns have no names, and there are ${width} where the model was fitted to ${count}; keep every column in its place (the target, ${target}, may hold any number), or name them V1, V2 and so on in a header`,
  );
}

/** The columns that a model reads, each once. */
function columnsOf({ terms, offset }: SavedModel): string[] {
  return [...new Set([...terms, ...(offset ? [offset] : [])].map(({ column }) => column))];
}

function fromTable(input: Input, model: SavedModel, options: FeatureOptions): FeatureMatrix {
  const { categories, dates = [] } = model;
  const names = columnsOf(model);
  const policy = missingPolicy(options);
  const isLoose = versionOf(model) > 1;
  const levels = new Map(categories.map(({ column, levels }) => [column, levels]));
  const orders = new Map(dates.map(({ column, order }) => [column, { order }]));
  const table = new GappedTable(
    input,
    { ...options, columns: names },
    {
      expected: names,
      fixed: names.map((name) => ({ levels: levels.get(name), isLoose, dates: orders.get(name) })),
      derive: isLoose,
      keepsEmptyRows: isLoose && policy === "impute",
      usualMark: model.decimal,
      dateOrder: options.dateOrder,
      missingCodes: [...(model.missingCodes ?? []), ...(options.missingCodes ?? [])],
    },
  );
  if (!table.hasHeader) checkPlaces(table.width, model);
  // The file may spell a name in another letter case.
  for (const [k, column] of table.columns.entries()) column.name = names[k];
  if (policy === "drop") table.dropGaps(table.columns);
  else if (policy === "refuse") table.refuseGaps(table.columns);
  else fillGaps(table, model);
  const { features } = featuresOfModel(model);
  const design = new Design(table, { features, categories, dates });
  const { rowNames, lines, notes, columns } = table;
  return {
    X: store(design.source(features.map(({ fill = 0 }) => fill))),
    ...(model.offset && { offset: offsetOf(table, model.offset) }),
    rowNames,
    lines,
    notes: [...notes, ...noteOnDateOrder(columns)],
  };
}

/**
 * Reads the rows that a saved model is to be applied to. Columns are matched by name, and those
 * that the model does not use may be absent or hold anything. A gap or a new text is filled in, with
 * a note, if the model knows with what.
 */
export function readFeatures(
  input: Input,
  model: SavedModel,
  options: FeatureOptions = {},
): FeatureMatrix {
  checkModel(model, "model");
  checkOptions(options, ROW_OPTIONS);
  const expected = columnsOf(model);
  return throughWorkbook(input, options, expected, (text, given) => fromFile(text, model, given));
}

function fromFile(input: Input, model: SavedModel, options: FeatureOptions): FeatureMatrix {
  const format = options.format ?? detectFormat(input, options.encoding);
  if (format === "table") return fromTable(input, model, options);
  refuseTableOptions(options, format);
  const file = openNumbered(input, format);
  const isLibsvm = format === "libsvm";
  if (!isLibsvm) checkPlaces(file.source.columns, model);
  if (model.offset) refuse(`the model needs the column ${quoted(model.offset.column)} of a table`);
  const { features } = featuresOfModel(model);
  const places = new Map<number, number>();
  for (const [k, term] of features.entries()) {
    // A matrix has no gaps.
    if (term.part === "missing") continue;
    const name = nameOfFeature(term);
    if (isLibsvm && !isIndex(name)) {
      refuse(
        `there is no column ${quoted(name)}; those of a LIBSVM file are named by their indices`,
      );
    }
    // A LIBSVM file does not mention a column that is zero in all of its rows.
    places.set(isLibsvm ? indexOfName(file, name) : findNumbered(file, name, "input"), k);
  }
  const columns = Math.max(1, features.length);
  return { X: store(selectColumns(file.source, columns, (j) => places.get(j) ?? -1)), notes: [] };
}
