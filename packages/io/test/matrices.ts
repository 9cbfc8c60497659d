// Writers of the formats, independent of the readers, and a way to look inside an operator.
import { multiply } from "@grpda/linalg";

/** The rows of an operator, found by products alone. */
export function rowsOf(K) {
  const unit = (j) => Array.from({ length: K.columns }, (_, k) => (k === j ? 1 : 0));
  const columns = Array.from({ length: K.columns }, (_, j) => multiply(K, unit(j)));
  return Array.from({ length: K.rows }, (_, i) => columns.map((column) => column[i] + 0));
}

const byColumns = (rows) => rows[0].flatMap((_, j) => rows.map((row) => row[j]));

export function coordinateFile(rows) {
  const entries = rows.flatMap((row, i) =>
    row.flatMap((v, j) => (v ? `${i + 1} ${j + 1} ${v}` : [])),
  );
  const sizes = `${rows.length} ${rows[0].length} ${entries.length}`;
  return ["%%MatrixMarket matrix coordinate real general", sizes, ...entries].join("\n");
}

export function arrayFile(rows) {
  const sizes = `${rows.length} ${rows[0].length}`;
  return ["%%MatrixMarket matrix array real general", sizes, ...byColumns(rows)].join("\n");
}

export function libsvmFile(rows) {
  const pairs = (row) => row.flatMap((v, j) => (v || j === row.length - 1 ? `${j + 1}:${v}` : []));
  return rows.map((row, i) => [i, ...pairs(row)].join(" ")).join("\n");
}

export function npyFile(rows, descr = "<f8", shape = `(${rows.length}, ${rows[0].length})`) {
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': ${shape}, }\n`;
  const start = Buffer.from(
    `\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`,
    "latin1",
  );
  return Buffer.concat([start, new Uint8Array(Float64Array.from(rows.flat()).buffer)]);
}

export function nfgFile(rows) {
  const payoffs = byColumns(rows).map((v) => `${v} ${-v}`);
  return `NFG 1 R "t" { "a" "b" } { ${rows.length} ${rows[0].length} }\n${payoffs.join(" ")}`;
}

export const csvFile = (rows) => [rows[0].map((_, j) => `c${j}`), ...rows].join("\n");
