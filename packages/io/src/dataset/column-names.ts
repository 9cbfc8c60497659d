import { detectFormat } from "../format.js";
import type { Input } from "../input/bytes.js";
import { checkOptions, LAYOUT_OPTIONS } from "../input/check-options.js";
import { lines } from "../input/text.js";
import { detectLayout } from "../table/layout.js";
import { nameColumns } from "../table/names.js";
import type { LayoutOptions } from "../table/options.js";
import { throughWorkbook } from "../workbook/read-xlsx.js";
import type { DatasetOptions } from "./dataset.js";
import { openNumbered } from "./numbered.js";

const MOST_NUMBERED = 10_000;

/**
 * The names that `target` can take, for a program that offers a choice. It reads only the top of a
 * table, so it works where a fit would fail. A LIBSVM file has none; a matrix gives its first 10,000.
 */
export function readColumnNames(
  input: Input,
  options: LayoutOptions & Pick<DatasetOptions, "sheet" | "target"> = {},
): string[] {
  checkOptions(options, [...LAYOUT_OPTIONS, "sheet", "target"]);
  const expected = options.target === undefined ? [] : [options.target];
  return throughWorkbook(input, options, expected, (text, given) => {
    const format = detectFormat(text, given.encoding);
    if (format === "libsvm") return { names: [], notes: [] };
    if (format !== "table") {
      const count = Math.min(openNumbered(text, format).source.columns, MOST_NUMBERED);
      return { names: nameColumns([], count, new Set()), notes: [] };
    }
    const { header, width } = detectLayout(lines(text, given), given, expected, new Set());
    const names = nameColumns(header ?? [], width, new Set());
    return { names: names.filter((_, j) => header?.[j] !== ""), notes: [] };
  }).names;
}
