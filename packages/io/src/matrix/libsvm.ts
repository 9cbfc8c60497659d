import type { StoredOperator } from "@grpda/linalg";
import type { Input } from "../input/bytes.js";
import { Fields } from "../input/fields.js";
import { refuse } from "../input/refuse.js";
import { lines } from "../input/text.js";
import { CENSUS_SHARE, checkLimit, limits, mostSparseEntries } from "../limits.js";
import { type MatrixSource, store, type Visit } from "./source.js";

export interface LibsvmData {
  /** Sparse, with as many columns as the largest index asks for. */
  X: StoredOperator;
  /** The labels, as they are written. */
  y: Float64Array;
  /** The index that stands for column 0: 1, unless the file uses the index 0. */
  firstIndex: 0 | 1;
}

const COLON = 58;

/** Reads the `index:value` pairs of one line, and returns how many there are. */
function readPairs(fields: Fields, row: number, visit: Visit, indices: number[]): number {
  let count = 0;
  let isAscending = true;
  while (fields.next() && !fields.startsWith("#")) {
    if (count === 0 && fields.startsWith("qid:")) continue;
    const colon = fields.text.indexOf(":", fields.start);
    if (colon < 0 || colon >= fields.end) fields.refuse("index:value");
    const index = fields.whole("an index", 0, Number.POSITIVE_INFINITY, colon);
    if (index > limits.dimension) {
      checkLimit(index, limits.dimension, `line ${fields.line}: an index`);
    }
    isAscending &&= count === 0 || index > indices[count - 1];
    indices[count++] = index;
    visit(row, index, fields.number("a value after the colon", colon + 1));
  }
  if (!isAscending) {
    const sorted = Int32Array.from(indices.slice(0, count)).sort();
    const repeat = sorted.find((index, k) => index === sorted[k + 1]);
    if (repeat !== undefined) refuse(`line ${fields.line}: the index ${repeat} occurs twice`);
  }
  return count;
}

function forEachRow(
  input: Input,
  visit: Visit,
  endRow?: (label: number, length: number, line: number) => void,
): void {
  const fields = new Fields();
  const indices: number[] = [];
  let row = 0;
  for (const text of lines(input)) {
    fields.load(text);
    if (!fields.next() || fields.startsWith("#")) continue;
    const label = fields.number("a label");
    const length = readPairs(fields, row++, visit, indices);
    endRow?.(label, length, fields.line);
  }
}

function checkSize(rows: number, columns: number, entries: number, line: number): void {
  const room = mostSparseEntries(rows, columns);
  if (entries <= room && rows <= limits.dimension) return;
  checkLimit(entries, room, `line ${line}: the number of entries`);
  checkLimit(rows, limits.dimension, `line ${line}: the number of rows`);
}

/** Refuses a file that is above a limit, by counting its lines and colons. It has at least these columns. */
function takeCensus(input: Input, columns: number): void {
  let [line, rows, entries] = [0, 0, 0];
  for (const written of lines(input)) {
    line++;
    const text = written.includes("#") ? written.slice(0, written.indexOf("#")) : written;
    if (text.trimStart() === "") continue;
    for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) === COLON) entries++;
    if (text.includes("qid:")) entries--;
    checkSize(++rows, columns, entries, line);
  }
}

export function openLibsvm(input: Input): Omit<LibsvmData, "X"> & { source: MatrixSource } {
  const labels: number[] = [];
  const rowLengths: number[] = [];
  let [least, most, entries] = [1, -1, 0];
  let isCounted = false;
  const see: Visit = (_, index) => {
    least = Math.min(least, index);
    most = Math.max(most, index);
  };
  forEachRow(input, see, (label, length, line) => {
    entries += length;
    labels.push(label);
    rowLengths.push(length);
    checkSize(labels.length, most + 1, entries, line);
    const share = Math.max(labels.length / limits.dimension, entries / limits.sparseEntries);
    if (isCounted || share < CENSUS_SHARE) return;
    isCounted = true;
    takeCensus(input, most + 1);
  });
  if (labels.length === 0) refuse("the file is empty");
  const firstIndex = least === 0 ? 0 : 1;
  const source: MatrixSource = {
    rows: labels.length,
    columns: Math.max(1, most + 1 - firstIndex),
    isSparse: true,
    rowLengths,
    forEach: (visit) => forEachRow(input, (i, index, value) => visit(i, index - firstIndex, value)),
  };
  checkLimit(source.columns, limits.dimension, "with an index 0, the number of columns");
  return { source, y: Float64Array.from(labels), firstIndex };
}

/** Reads LIBSVM or SVMlight rows, `label index:value index:value …`, without making them dense. */
export function readLibsvm(input: Input): LibsvmData {
  const { source, y, firstIndex } = openLibsvm(input);
  return { X: store(source), y, firstIndex };
}
