import type { StoredOperator } from "@grpda/linalg";
import { detectFormat, type Format } from "../format.js";
import type { Input } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS, refuseTableOptions } from "../input/check-options.js";
import { refuse } from "../input/refuse.js";
import { selectColumns, store } from "../matrix/source.js";
import type { TableOptions } from "../table/options.js";
import { parseTable } from "../table/read-table.js";
import { tableSource } from "../table/to-matrix.js";
import { featureName } from "./encode.js";
import type { SavedModel } from "./model.js";
import { findNumbered, indexOfName, openNumbered } from "./numbered.js";

export interface FeatureOptions extends Omit<TableOptions, "columns" | "ignore" | "categorical"> {
  /** Told from the contents by default. */
  format?: Format;
}

export interface Features {
  /** One column for each term of the model; one column of zeros if it has none. */
  X: StoredOperator;
  rowNames?: string[];
  /** In a table, the line on which each row starts. */
  lines?: Uint32Array;
  notes: string[];
}

/** Without names, a column that is taken out or put in shifts the others unnoticed. */
function checkPlaces(width: number, { unnamedColumns: count, target }: SavedModel): void {
  const lacksOnlyTarget = target === `V${count}` && width + 1 === count;
  if (count === undefined || width === count || lacksOnlyTarget) return;
  refuse(
    `the columns have no names, and there are ${width} where the model was fitted to ${count}; keep every column in its place (the target, ${target}, may hold any number), or name them V1, V2 and so on in a header`,
  );
}

function fromTable(input: Input, model: SavedModel, options: FeatureOptions): Features {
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
): Features {
  checkOptions(options, [...LAYOUT_OPTIONS, "format", "dropMissing"]);
  const format = options.format ?? detectFormat(input, options.encoding);
  if (format === "table") return fromTable(input, model, options);
  refuseTableOptions(options, format);
  const file = openNumbered(input, format);
  if (format !== "libsvm") checkPlaces(file.source.columns, model);
  const places = new Map<number, number>();
  for (const [k, term] of model.terms.entries()) {
    const name = featureName(term);
    // A LIBSVM file does not mention a column that is zero in all of its rows.
    const isImplied = format === "libsvm" && /^\d+$/.test(name);
    places.set(isImplied ? indexOfName(file, name) : findNumbered(file, name, "input"), k);
  }
  const columns = Math.max(1, model.terms.length);
  return { X: store(selectColumns(file.source, columns, (j) => places.get(j) ?? -1)), notes: [] };
}
