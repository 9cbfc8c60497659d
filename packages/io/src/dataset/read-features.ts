import type { StoredOperator } from "@grpda/linalg";
import { detectFormat, type Format } from "../format.js";
import type { Input } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS, refuseTableOptions } from "../input/check-options.js";
import { quoted, refuse } from "../input/refuse.js";
import { selectColumns, store } from "../matrix/source.js";
import type { TableOptions } from "../table/options.js";
import { parseTable } from "../table/read-table.js";
import { tableSource } from "../table/to-matrix.js";
import { nameOfFeature } from "./feature-lookup.js";
import { checkModel, type SavedModel } from "./model.js";
import { findNumbered, indexOfName, openNumbered } from "./numbered.js";

export interface FeatureOptions extends Omit<TableOptions, "columns" | "ignore" | "categorical"> {
  /** Told from the contents by default. */
  format?: Format;
}

/** The rows that a saved model is to be applied to. */
export interface FeatureMatrix {
  /** One column for each term of the model; one column of zeros if it has none. */
  X: StoredOperator;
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

function fromTable(input: Input, model: SavedModel, options: FeatureOptions): FeatureMatrix {
  const columns = [...new Set(model.terms.map(({ column }) => column))];
  const levels = new Map(model.categories.map(({ column, levels }) => [column, levels]));
  const purpose = { expected: columns, levels: columns.map((name) => levels.get(name)) };
  const table = parseTable(input, { ...options, columns }, purpose);
  if (!table.hasHeader) checkPlaces(table.width, model);
  // The file may spell a name in another letter case.
  const renamed = table.columns.map((column, k) => ({ ...column, name: columns[k] }));
  const X = store(tableSource({ ...table, columns: renamed }, model.terms));
  return { X, rowNames: table.rowNames, lines: table.lines, notes: table.notes };
}

/**
 * Reads the rows that a saved model is to be applied to. Columns are matched by name, and those
 * that the model does not use may be absent or hold anything.
 */
export function readFeatures(
  input: Input,
  model: SavedModel,
  options: FeatureOptions = {},
): FeatureMatrix {
  checkModel(model, "model");
  checkOptions(options, [...LAYOUT_OPTIONS, "format", "dropMissing"]);
  const format = options.format ?? detectFormat(input, options.encoding);
  if (format === "table") return fromTable(input, model, options);
  refuseTableOptions(options, format);
  const file = openNumbered(input, format);
  const isLibsvm = format === "libsvm";
  if (!isLibsvm) checkPlaces(file.source.columns, model);
  const places = new Map<number, number>();
  for (const [k, term] of model.terms.entries()) {
    const name = nameOfFeature(term);
    if (isLibsvm && !isIndex(name)) {
      refuse(
        `there is no column ${quoted(name)}; those of a LIBSVM file are named by their indices`,
      );
    }
    // A LIBSVM file does not mention a column that is zero in all of its rows.
    places.set(isLibsvm ? indexOfName(file, name) : findNumbered(file, name, "input"), k);
  }
  const columns = Math.max(1, model.terms.length);
  return { X: store(selectColumns(file.source, columns, (j) => places.get(j) ?? -1)), notes: [] };
}
