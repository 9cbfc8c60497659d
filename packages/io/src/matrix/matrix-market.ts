import type { StoredOperator } from "@grpda/linalg";
import type { Input } from "../input/bytes.js";
import { Fields } from "../input/fields.js";
import { quoted, refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { checkLimit, mostSparseEntries } from "../limits.js";
import { checkShape, type MatrixSource, store, type Visit } from "./source.js";

interface Header {
  rows: number;
  columns: number;
  isSparse: boolean;
  isPattern: boolean;
  /** What an entry is multiplied by across the diagonal: 1, −1, or 0 for a general matrix. */
  mirror: number;
  /** The number of entries that the file lists. */
  listed: number;
  /** The line of the sizes. */
  line: number;
}

const BANNER = /^\s*%{1,2}MatrixMarket\b/i;
const MIRRORS = { general: 0, symmetric: 1, "skew-symmetric": -1 };

function readBanner(text: string, line: number): Pick<Header, "isSparse" | "isPattern" | "mirror"> {
  if (!BANNER.test(text)) {
    refuse(`line ${line}: a Matrix Market file starts with %%MatrixMarket, not ${quoted(text)}`);
  }
  const words = text.trim().toLowerCase().split(/\s+/, 5).slice(1);
  const next = <T extends string>(...choices: T[]): T => {
    const word = words.shift() ?? "";
    const expected = `line ${line}: expected ${choices.join(" or ")}`;
    return choices.find((c) => c === word) ?? refuse(`${expected}, but found ${quoted(word)}`);
  };
  next("matrix");
  const isSparse = next("coordinate", "array") === "coordinate";
  const field = next("real", "double", "integer", "unsigned-integer", "pattern");
  if (field === "pattern" && !isSparse) refuse(`line ${line}: an array cannot be a pattern`);
  const mirror = MIRRORS[next("general", "symmetric", "skew-symmetric")];
  return { isSparse, isPattern: field === "pattern", mirror };
}

function readSizes(fields: Fields, banner: ReturnType<typeof readBanner>): Header {
  const { line } = fields;
  const size = (what: string): number => {
    const count = fields.whole(`the number of ${what}`, 0, Number.POSITIVE_INFINITY);
    fields.next();
    return count;
  };
  const shape = { ...banner, rows: size("rows"), columns: size("columns") };
  const { rows, columns, mirror, isSparse } = shape;
  checkShape(shape, `line ${line}`);
  if (mirror !== 0 && rows !== columns) {
    refuse(`line ${line}: a matrix with a symmetry must be square, not ${rows}×${columns}`);
  }
  const arrayEntries = mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2;
  const listed = isSparse ? size("entries") : arrayEntries;
  if (isSparse) {
    const entries = listed * (mirror === 0 ? 1 : 2);
    checkLimit(entries, mostSparseEntries(rows, columns), `line ${line}: the number of entries`);
  }
  if (fields.end > fields.start) fields.refuse("the end of the line");
  return { ...shape, listed, line };
}

function readHeader(input: Input): Header {
  const fields = new Fields();
  let banner: ReturnType<typeof readBanner> | undefined;
  for (const text of lines(input)) {
    fields.load(text);
    if (!fields.next()) continue;
    if (!banner) banner = readBanner(text, fields.line);
    else if (!fields.startsWith("%")) return readSizes(fields, banner);
  }
  return refuse(banner ? "the file ends before the line of sizes" : "the file is empty");
}

/** A function that reads one line of `row column value`. */
function coordinateReader(header: Header, visit: Visit): (fields: Fields) => void {
  let triangle = 0;
  return (fields) => {
    const i = fields.whole("a row", 1, header.rows) - 1;
    fields.next();
    const j = fields.whole("a column", 1, header.columns) - 1;
    if (!header.isPattern) fields.next();
    const value = header.isPattern ? 1 : fields.number("a value");
    if (fields.next()) fields.refuse("the end of the line");
    triangle ||= Math.sign(i - j);
    // Mirroring a file that lists both triangles would double its entries.
    if (header.mirror !== 0 && triangle * (i - j) < 0) {
      refuse(`line ${fields.line}: a matrix with a symmetry lists one triangle, but this has both`);
    }
    if (header.mirror < 0 && i === j && value !== 0) {
      refuse(`line ${fields.line}: a skew-symmetric matrix has only zeros on its diagonal`);
    }
    visit(i, j, value);
  };
}

/** A function that reads the next value, column by column; with a symmetry, below the diagonal. */
function arrayReader({ rows, mirror }: Header, visit: Visit): (fields: Fields) => void {
  const firstRow = (column: number): number => (mirror === 0 ? 0 : column + (mirror < 0 ? 1 : 0));
  let j = 0;
  let i = firstRow(j);
  return (fields) => {
    visit(i, j, fields.number("a value"));
    // Several values on a line are most likely a row, and would be taken for a column.
    if (fields.next()) fields.refuse("one value a line");
    if (++i === rows) i = firstRow(++j);
  };
}

function forEachEntry(input: Input, header: Header, visit: Visit): void {
  const { mirror, listed } = header;
  const visitBoth: Visit = (i, j, value) => {
    visit(i, j, value);
    if (mirror !== 0 && i !== j) visit(j, i, mirror * value);
  };
  const readEntry = (header.isSparse ? coordinateReader : arrayReader)(header, visitBoth);
  const announced = `the ${listed} entries that line ${header.line} announces`;
  const fields = new Fields();
  let count = 0;
  for (const text of lines(input)) {
    fields.load(text);
    if (fields.line <= header.line || !fields.next() || fields.startsWith("%")) continue;
    if (++count > listed) refuse(`line ${fields.line}: there are more than ${announced}`);
    readEntry(fields);
  }
  if (count < listed) refuse(`the file ends after ${count} of ${announced}`);
}

export function openMatrixMarket(input: Input): MatrixSource {
  const header = readHeader(input);
  return { ...header, forEach: (visit) => forEachEntry(input, header, visit) };
}

/**
 * Reads a Matrix Market file: `coordinate` as a sparse operator and `array` as a dense one; real,
 * integer or pattern; general, symmetric or skew-symmetric. Repeated entries add up.
 */
export function readMatrixMarket(input: Input): StoredOperator {
  return store(openMatrixMarket(input));
}
