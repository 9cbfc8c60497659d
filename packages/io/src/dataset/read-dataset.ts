import { detectFormat } from "../format.js";
import type { Input } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS, refuseTableOptions } from "../input/check-options.js";
import type { Dataset, DatasetOptions } from "./dataset.js";
import { datasetFromTable } from "./from-table.js";
import { datasetFromNumbered } from "./numbered.js";

/**
 * Reads the X and y of a fit from a table, or from a LIBSVM, Matrix Market or .npy file.
 * Columns of text become indicator columns, and a target of two texts becomes 0 and 1.
 *
 * @example
 * const { X, y, featureName, notes } = readDataset(bytes, { target: "price", ignore: ["id"] });
 */
export function readDataset(input: Input, options: DatasetOptions = {}): Dataset {
  checkOptions(options, [
    ...LAYOUT_OPTIONS,
    "format",
    "target",
    "ignore",
    "categorical",
    "dropMissing",
  ]);
  const format = options.format ?? detectFormat(input, options.encoding);
  if (format === "table") return datasetFromTable(input, options);
  refuseTableOptions(options, format);
  return datasetFromNumbered(input, format, options);
}
