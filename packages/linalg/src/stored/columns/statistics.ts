import { maxAbs } from "../../vectors.js";
import type { SparseOperator } from "../sparse-operator.js";
import { rowCount, type Sample, spread, type Table } from "./sample.js";

export interface ColumnStatistics {
  /** Zeros, where the columns are not to be centred. */
  readonly means: Float64Array;
  /** Norms after centring. That of a constant column is exactly 0. */
  readonly norms: Float64Array;
  /** The table's transpose times `probe`, where it came with the same pass. */
  readonly products?: Float64Array;
}

export interface StatisticsOptions {
  readonly centres: boolean;
  /** One for each row of the sample, positive and with a mean of 1. */
  readonly weights?: Float64Array;
  readonly probe?: Float64Array;
}

export function columnStatistics(sample: Sample, options: StatisticsOptions): ColumnStatistics {
  const { table, rows } = sample;
  const { centres, weights, probe } = options;
  const isPlain = !rows && !weights;
  if (table.layout === "sparse") {
    if (centres || !isPlain) return ofSparse(table, sample, options);
    return { means: new Float64Array(table.columns), norms: table.columnNorms() };
  }
  const { columns, stride } = table;
  if (isPlain && !centres) {
    const { sums, squares } = table.columnSums({ weights: probe });
    for (let j = 0; j < columns; j++) squares[j] = Math.sqrt(squares[j]);
    return { means: new Float64Array(columns), norms: squares, products: probe && sums };
  }
  // One pass, over the differences from the heaviest row, so that a large mean cancels nothing.
  const heaviest = weights ? weights.indexOf(maxAbs(weights)) : 0;
  const start = stride * (rows?.[heaviest] ?? heaviest);
  const origin = centres
    ? table.entries().slice(start, start + columns)
    : new Float64Array(columns);
  const { sums, squares } = table.columnSums({
    origin,
    weights: isPlain ? undefined : spread(sample, weights),
  });
  for (let j = 0, count = rowCount(sample); j < columns; j++) {
    const total = centres ? sums[j] : 0;
    squares[j] = Math.sqrt(Math.max(squares[j] - total ** 2 / count, 0));
    sums[j] = origin[j] + total / count;
  }
  return { means: sums, norms: squares };
}

function ofSparse(
  table: SparseOperator,
  sample: Sample,
  { centres, weights }: StatisticsOptions,
): ColumnStatistics {
  const [count, w] = [rowCount(sample), spread(sample, weights)];
  const { starts, indices, values } = table.byColumns();
  const means = new Float64Array(table.columns);
  const norms = new Float64Array(table.columns);
  for (let j = 0; j < table.columns; j++) {
    const start = starts[j];
    const end = starts[j + 1];
    let zeros = 0;
    if (centres) {
      let filled = 0;
      let mass = 0;
      let origin = 0;
      for (let k = start; k < end; k++) {
        if (w[indices[k]] === 0) continue;
        filled++;
        mass += w[indices[k]];
        origin = values[k];
      }
      if (filled < count) {
        origin = 0;
        zeros = Math.max(count - mass, 0);
      }
      let total = 0;
      for (let k = start; k < end; k++) total += w[indices[k]] * (values[k] - origin);
      means[j] = origin + total / count;
    }
    const mean = means[j];
    let squares = zeros * mean * mean;
    for (let k = start; k < end; k++) {
      squares += w[indices[k]] * (values[k] - mean) * (values[k] - mean);
    }
    norms[j] = Math.sqrt(squares);
  }
  return { means, norms };
}

export function columnScanner(table: Table): (j: number) => number {
  if (table.layout === "dense") {
    const entries = table.entries();
    return (j) => largestOf(entries, j, entries.length, table.stride);
  }
  const { starts, values } = table.byColumns();
  return (j) => largestOf(values, starts[j], starts[j + 1], 1);
}

function largestOf(entries: Float64Array, start: number, end: number, step: number): number {
  let largest = 0;
  for (let k = start; k < end; k += step) largest = Math.max(largest, Math.abs(entries[k]));
  return largest;
}
