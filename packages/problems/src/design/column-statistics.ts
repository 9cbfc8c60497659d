import type { SparseOperator } from "@grpda/linalg/internal";
import type { Dense, Readable } from "../stored.js";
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
  const statistics = centres ? centred(K) : uncentred(K, b);
  checkRange(K, statistics);
  return statistics;
}

function centred(K: Readable): ColumnStatistics {
  return K.layout === "dense" ? ofDense(K) : ofSparse(K);
}

function uncentred(K: Readable, b?: Float64Array): ColumnStatistics {
  const means = new Float64Array(K.columns);
  if (K.layout === "sparse") return { means, norms: K.columnNorms() };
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
    const { starts, values } = K.byColumns();
    for (const j of empty) {
      for (let k = starts[j]; k < starts[j + 1]; k++) if (values[k] !== means[j]) refuse(j);
    }
  }
}

/** One pass, over the differences from the first row, so that a large mean cancels nothing. */
function ofDense(K: Dense): ColumnStatistics {
  const first = K.entries().slice(0, K.columns);
  const { sums: means, squares: norms } = K.columnSums({ origin: first });
  for (let j = 0; j < K.columns; j++) {
    norms[j] = Math.sqrt(Math.max(norms[j] - means[j] ** 2 / K.rows, 0));
    means[j] = first[j] + means[j] / K.rows;
  }
  return { means, norms };
}

function ofSparse(K: SparseOperator): ColumnStatistics {
  const { rows, columns } = K;
  const { starts, values } = K.byColumns();
  const means = new Float64Array(columns);
  const norms = new Float64Array(columns);
  for (let j = 0; j < columns; j++) {
    const [start, end] = [starts[j], starts[j + 1]];
    const zeros = rows - (end - start);
    const origin = zeros > 0 ? 0 : values[start];
    let total = 0;
    for (let k = start; k < end; k++) total += values[k] - origin;
    const mean = origin + total / rows;
    let squares = zeros * mean * mean;
    for (let k = start; k < end; k++) squares += (values[k] - mean) ** 2;
    means[j] = mean;
    norms[j] = Math.sqrt(squares);
  }
  return { means, norms };
}
