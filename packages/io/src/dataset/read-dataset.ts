import { detectFormat } from "../format.js";
import type { Input } from "../input/bytes.js";
import { checkOptions, ROW_OPTIONS, refuseTableOptions } from "../input/check-options.js";
import { throughWorkbook } from "../workbook/read-xlsx.js";
import type { Dataset, DatasetOptions } from "./dataset.js";
import { datasetFromTable } from "./from-table.js";
import { datasetFromNumbered } from "./numbered.js";
import { ROLES } from "./roles.js";

/**
 * Reads the X and y of a fit from a table or a workbook, or from a LIBSVM, Matrix Market or .npy
 * file. Columns of text become indicator columns, gaps are filled, and a target of texts becomes
 * 0, 1 and so on.
 *
 * @example
 * const { X, y, featureName, notes } = readDataset(bytes, { target: "price", derive: true });
 */
export function readDataset(input: Input, options: DatasetOptions = {}): Dataset {
  checkOptions(options, [
    ...ROW_OPTIONS,
    ...ROLES,
    "ignore",
    "categorical",
    "derive",
    "keepTotals",
    "timeColumn",
    "forward",
  ]);
  const expected = options.target === undefined ? [] : [options.target];
  return throughWorkbook(input, options, expected, (text, given) => {
    const format = given.format ?? detectFormat(text, given.encoding);
    if (format === "table") return datasetFromTable(text, given);
    refuseTableOptions(given, format, ["offset", "exposure", "timeColumn"]);
    return datasetFromNumbered(text, format, given);
  });
}
