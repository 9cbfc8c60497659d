import { InputError } from "@grpda/linalg";
import type { Format } from "../format.js";
import type { Input } from "../input/bytes.js";
import { quoted, refuse } from "../input/refuse.js";
import { openLibsvm } from "../matrix/libsvm.js";
import { openMatrixMarket } from "../matrix/matrix-market.js";
import { openNpy } from "../matrix/npy.js";
import { MANY_INDICES, markedIndices, placeFinder } from "../matrix/renumber.js";
import { type MatrixSource, selectColumns, store } from "../matrix/source.js";
import type { Dataset, DatasetOptions } from "./dataset.js";
import { featureLookup } from "./feature-lookup.js";
import { groupsOf } from "./rows.js";

const MOST_ROWS_AN_ENTRY = 100;

/** A file whose columns have numbers for names: V1, V2, …, or in LIBSVM the indices as written. */
export interface NumberedFile {
  source: MatrixSource;
  /** The number of column 0. */
  first: number;
  prefix: string;
  labels?: Float64Array;
}

export function openNumbered(input: Input, format: Exclude<Format, "table">): NumberedFile {
  if (format === "nfg") refuse("this is a Gambit game, not a data set");
  if (format !== "libsvm") {
    const source = format === "npy" ? openNpy(input) : openMatrixMarket(input);
    return { source, first: 1, prefix: "V" };
  }
  const { source, y, firstIndex } = openLibsvm(input);
  return { source, first: firstIndex, prefix: "", labels: y };
}

/** The index that a name stands for, which may lie outside the matrix; NaN for any other name. */
export const indexOfName = ({ first }: NumberedFile, name: string): number =>
  Number(/^v?(\d+)$/i.exec(name)?.[1]) - first;

export function findNumbered(file: NumberedFile, name: string, argument: string): number {
  const { source, first, prefix } = file;
  const j = indexOfName(file, name);
  if (j >= 0 && j < source.columns) return j;
  const range = `${prefix}${first} to ${prefix}${first + source.columns - 1}`;
  throw new InputError(argument, `there is no column ${quoted(name)}; the columns are ${range}`);
}

/** The columns to fit with, or undefined for all. */
function keptColumns(
  source: MatrixSource,
  removed: Set<number>,
  notes: string[],
): Int32Array | undefined {
  const isWide = source.isSparse && source.columns > MANY_INDICES;
  if (!isWide && removed.size === 0) return undefined;
  const isKept = new Uint8Array(source.columns);
  if (isWide) {
    source.forEach((_, j) => {
      isKept[j] = 1;
    });
  } else isKept.fill(1);
  for (const j of removed) isKept[j] = 0;
  const kept = markedIndices(isKept);
  if (kept.length === 0) refuse("a fit needs a target and a feature, but no feature is left");
  const empty = source.columns - removed.size - kept.length;
  if (empty > 0) notes.push(`Left out ${empty} columns that have no entries.`);
  return kept;
}

function readColumn(source: MatrixSource, column: number): Float64Array {
  const values = new Float64Array(source.rows);
  source.forEach((i, j, value) => {
    if (j === column) values[i] += value;
  });
  return values;
}

/** A few bytes can declare millions of rows, and each costs a fit its time and memory. */
function checkFilled({ source, labels }: NumberedFile): void {
  if (labels || !source.isSparse || source.rows <= MANY_INDICES) return;
  let entries = 0;
  source.forEach(() => void entries++);
  if (source.rows <= MOST_ROWS_AN_ENTRY * entries) return;
  refuse(
    `the matrix has ${source.rows} rows but only ${entries} entries, so nearly every row is empty, target and all; correct its number of rows`,
  );
}

/** The column of a matrix that is to be predicted: the one named, or the last that is not ignored. */
function targetColumn(
  file: NumberedFile,
  wanted: string | undefined,
  ignored: Set<number>,
): number {
  if (wanted === undefined) {
    let last = file.source.columns - 1;
    while (last > 0 && ignored.has(last)) last--;
    return last;
  }
  const column = findNumbered(file, wanted, "target");
  if (!ignored.has(column)) return column;
  throw new InputError("ignore", `ignore names the target, ${quoted(wanted)}`);
}

export function datasetFromNumbered(
  input: Input,
  format: Exclude<Format, "table">,
  options: DatasetOptions,
): Dataset {
  const { target: wanted, ignore = [] } = options;
  const file = openNumbered(input, format);
  const { first, prefix, labels } = file;
  const nameOf = (column: number): string => `${prefix}${first + column}`;
  const removed = new Set(ignore.map((name) => findNumbered(file, name, "ignore")));
  checkFilled(file);
  const notes: string[] = [];
  const columnOf = (role: "sampleWeight" | "foldColumn"): Float64Array | undefined => {
    const name = options[role];
    if (name === undefined) return undefined;
    const column = findNumbered(file, name, role);
    removed.add(column);
    return readColumn(file.source, column);
  };
  const [sampleWeights, groups] = [columnOf("sampleWeight"), columnOf("foldColumn")];
  const given = { sampleWeights, foldGroups: groups && groupsOf({ values: groups }) };
  let target = "label";
  let y = labels;
  if (!y) {
    const column = targetColumn(file, wanted, removed);
    target = nameOf(column);
    y = readColumn(file.source, column);
    removed.add(column);
    if (wanted === undefined) {
      notes.push(`The target is the last column, ${target}. Choose another with --target.`);
    }
  } else if (wanted !== undefined && wanted.toLowerCase() !== target) {
    throw new InputError("target", "target cannot be chosen in a LIBSVM file: it is the label");
  }
  const kept = keptColumns(file.source, removed, notes);
  const source = kept
    ? selectColumns(file.source, kept.length, placeFinder(kept, file.source.columns))
    : file.source;
  return {
    format,
    X: store(source),
    y,
    target,
    ...featureLookup(source.columns, (j) => ({ column: nameOf(kept?.[j] ?? j) })),
    categories: [],
    unnamedColumns: labels ? undefined : file.source.columns,
    ...given,
    notes,
  };
}
