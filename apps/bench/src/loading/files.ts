import { closeSync, openSync, writeSync } from "node:fs";
import { LegacyRandom } from "../instances/legacy-random.js";

/** A made-up data set in one format. */
export interface DataFile {
  readonly name: string;
  /** At full size. */
  readonly rows: number;
  /** What a row takes as numbers: 8 bytes a cell, or 12 a sparse entry with its index. */
  readonly bytesPerRow: number;
  lines(rows: number): Iterable<string>;
}

const DENSE_COLUMNS = 100;
const SPARSE_COLUMNS = 50_000;
const ENTRIES_PER_ROW = 100;
const SPARSE_ROWS = 100_000;
const INFORMATIVE_COLUMNS = 10;

type Row = { entries: [column: number, value: number][]; target: number };

/** Rows with one entry in each of equal bands of columns. A few columns decide the target. */
function* randomRows(rows: number, columns: number, length: number): Generator<Row> {
  const random = new LegacyRandom(1);
  const band = columns / length;
  for (let i = 0; i < rows; i++) {
    const entries: Row["entries"] = [];
    const [places, values] = [random.uniforms(length), random.uniforms(length, -1, 1)];
    let [target] = random.uniforms(1, -0.05, 0.05);
    for (let k = 0; k < length; k++) {
      const column = Math.floor((k + places[k]) * band);
      const value = values[k];
      if (column < INFORMATIVE_COLUMNS * Math.sqrt(band)) target += value;
      entries.push([column, value]);
    }
    yield { entries, target };
  }
}

function csv(name: string, rows: number, format: (value: number) => string): DataFile {
  function* lines(count: number): Generator<string> {
    yield [...Array.from({ length: DENSE_COLUMNS }, (_, j) => `x${j}`), "y"].join();
    for (const { entries, target } of randomRows(count, DENSE_COLUMNS, DENSE_COLUMNS)) {
      yield [...entries.map(([, value]) => value), target].map(format).join();
    }
  }
  return { name, rows, bytesPerRow: 8 * (DENSE_COLUMNS + 1), lines };
}

const short = (value: number): string => value.toFixed(6);

function* libsvmLines(rows: number): Generator<string> {
  for (const { entries, target } of randomRows(rows, SPARSE_COLUMNS, ENTRIES_PER_ROW)) {
    yield [short(target), ...entries.map(([j, value]) => `${j + 1}:${short(value)}`)].join(" ");
  }
}

function* matrixMarketLines(rows: number): Generator<string> {
  yield "%%MatrixMarket matrix coordinate real general";
  yield `${rows} ${SPARSE_COLUMNS + 1} ${rows * (ENTRIES_PER_ROW + 1)}`;
  let i = 0;
  for (const { entries, target } of randomRows(rows, SPARSE_COLUMNS, ENTRIES_PER_ROW)) {
    i++;
    entries.push([SPARSE_COLUMNS, target]);
    yield entries.map(([j, value]) => `${i} ${j + 1} ${short(value)}`).join("\n");
  }
}

const sparseSize = { rows: SPARSE_ROWS, bytesPerRow: 12 * ENTRIES_PER_ROW + 8 };

/** Tables of 200 MB, and sparse files of 10 million entries. */
export const FILES: readonly DataFile[] = [
  csv("CSV, 6 decimals", 209_000, short),
  csv("CSV, 17 digits", 101_000, String),
  { name: "LIBSVM", ...sparseSize, lines: libsvmLines },
  { name: "Matrix Market", ...sparseSize, lines: matrixMarketLines },
];

export function writeLines(path: string, lines: Iterable<string>): void {
  const descriptor = openSync(path, "w");
  try {
    for (const line of lines) writeSync(descriptor, `${line}\n`);
  } finally {
    closeSync(descriptor);
  }
}
