import type { Dense, Readable } from "../stored.js";
import { ColumnReader, type Sparse } from "./column-reader.js";
import { isInRange, outOfRange } from "./range.js";

export interface ColumnStatistics {
  /** Zeros, where the columns are not to be centred. */
  readonly means: Float64Array;
  /** Norms after centring. That of a constant column is exactly 0. */
  readonly norms: Float64Array;
  /** Kᵀb, where it came with the same pass over K. */
  readonly products?: Float64Array;
}

export function columnStatistics(
  K: Readable,
  centres: boolean,
  b?: Float64Array,
): ColumnStatistics {
  const statistics = statisticsOf(K, centres, b);
  checkRange(K, statistics);
  return statistics;
}

function statisticsOf(K: Readable, centres: boolean, b?: Float64Array): ColumnStatistics {
  if (K.layout === "sparse") return ofSparse(K, centres);
  return centres ? ofCentredDense(K) : ofDense(K, b);
}

function ofDense(K: Dense, b?: Float64Array): ColumnStatistics {
  const means = new Float64Array(K.columns);
  const { sums, squares: norms } = K.columnSums({ weights: b });
  for (let j = 0; j < norms.length; j++) norms[j] = Math.sqrt(norms[j]);
  return { means, norms, products: b && sums };
}

/** Refuses a column whose squares are out of range, which could pass for a constant one. */
function checkRange(K: Readable, { means, norms }: ColumnStatistics): void {
  const refuse = (j: number): never => {
    throw outOfRange("K", `Column ${j} of the matrix`);
  };
  const empty: number[] = [];
  for (let j = 0; j < norms.length; j++) {
    if (norms[j] === 0) empty.push(j);
    else if (!isInRange(norms[j])) refuse(j);
  }
  if (K.layout === "dense") {
    const entries = K.entries();
    for (let at = 0; empty.length > 0 && at < entries.length; at += K.stride) {
      for (const j of empty) if (entries[at + j] !== means[j]) refuse(j);
    }
  } else {
    const reader = new ColumnReader(K);
    for (const j of empty) {
      const { values, start, end } = reader.open(j);
      for (let k = start; k < end; k++) if (values[k] !== means[j]) refuse(j);
    }
  }
}

/** One pass, over the differences from the first row, so that a large mean cancels nothing. */
function ofCentredDense(K: Dense): ColumnStatistics {
  const first = K.entries().slice(0, K.columns);
  const { sums: means, squares: norms } = K.columnSums({ origin: first });
  for (let j = 0; j < K.columns; j++) {
    norms[j] = Math.sqrt(Math.max(norms[j] - means[j] ** 2 / K.rows, 0));
    means[j] = first[j] + means[j] / K.rows;
  }
  return { means, norms };
}

function ofSparse(K: Sparse, centres: boolean): ColumnStatistics {
  const { rows, columns } = K;
  const reader = new ColumnReader(K);
  const means = new Float64Array(columns);
  const norms = new Float64Array(columns);
  for (let j = 0; j < columns; j++) {
    const { values, start, end } = reader.open(j);
    const zeros = rows - (end - start);
    const origin = zeros > 0 ? 0 : values[start];
    let total = 0;
    if (centres) for (let k = start; k < end; k++) total += values[k] - origin;
    const mean = centres ? origin + total / rows : 0;
    let squares = zeros * mean * mean;
    for (let k = start; k < end; k++) squares += (values[k] - mean) ** 2;
    means[j] = mean;
    norms[j] = Math.sqrt(squares);
  }
  return { means, norms };
}
