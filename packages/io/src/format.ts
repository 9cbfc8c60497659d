import { byteChunks, type Input, startsWith } from "./input/bytes.js";
import { lines } from "./input/text.js";
import { NPY_SIGNATURE } from "./matrix/npy.js";

export type Format = "table" | "libsvm" | "mtx" | "npy" | "nfg";

/** A label and then `index:`. A table of times, such as "5 10:30:00", does not match. */
const LIBSVM_ROW = /^\s*[^\s:,;]+\s+(qid:\S+\s+)?-?\d+:[^\s:]*(\s|$)/;
/** Several labels, then pairs. It is refused as LIBSVM, where as a table it might pass. */
const MULTILABEL_ROW = /^\s*\d+(,\d+)+( \d+:[\d.eE+-]+){1,64}(\s|$)/;
const LABEL_ALONE = /^\s*[+-]?[\d.]+\s*$/;
const LINES_INSPECTED = 100;

/** The format of a file, told by its contents, since a name may be missing or wrong. */
export function detectFormat(input: Input, encoding?: string): Format {
  if (typeof input !== "string") {
    const [head] = byteChunks(input);
    if (head && startsWith(head, NPY_SIGNATURE)) return "npy";
  }
  let count = 0;
  for (const line of lines(input, { encoding })) {
    if (/^\s*(#|$)/.test(line)) continue;
    // Even with a damaged banner: as a table, an array would pass for one long column.
    if (/%MatrixMarket/i.test(line)) return "mtx";
    if (/^\s*[NE]FG(\s+\d|\s*$)/.test(line)) return "nfg";
    if (LIBSVM_ROW.test(line) || MULTILABEL_ROW.test(line)) return "libsvm";
    if (!LABEL_ALONE.test(line) || ++count > LINES_INSPECTED) break;
  }
  return "table";
}
