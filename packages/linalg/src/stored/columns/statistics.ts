import type { ColumnSums } from "../column-sums.js";
import type { SparseOperator } from "../sparse-operator.js";
import { type DenseTable, rowCount, type Sample, spread, type Table } from "./sample.js";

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
  if (table.layout === "sparse") return ofSparse(table, sample, options);
  if (rows || weights) return ofDenseSample(table, sample, options);
  if (!centres) {
    const { sums, squares } = table.columnSums({ weights: probe });
    const means = new Float64Array(table.columns);
    for (let j = 0; j < squares.length; j++) squares[j] = Math.sqrt(squares[j]);
    return { means, norms: squares, products: probe && sums };
  }
  // One pass, over the differences from the first row, so that a large mean cancels nothing.
  const first = table.entries().slice(0, table.columns);
  return aboutMeans(first, table.columnSums({ origin: first }), table.rows);
}

function aboutMeans(
  origin: Float64Array,
  { sums, squares }: ColumnSums,
  rows: number,
): ColumnStatistics {
  for (let j = 0; j < origin.length; j++) {
    squares[j] = Math.sqrt(Math.max(squares[j] - sums[j] ** 2 / rows, 0));
    sums[j] = origin[j] + sums[j] / rows;
  }
  return { means: sums, norms: squares };
}

/** The same pass, over the differences from the heaviest row. */
function ofDenseSample(
  table: DenseTable,
  sample: Sample,
  { centres, weights }: StatisticsOptions,
): ColumnStatistics {
  const { columns, stride } = table;
  const [count, entries] = [rowCount(sample), table.entries()];
  const heaviest =
    weights?.reduce((best, weight, k) => (weight > weights[best] ? k : best), 0) ?? 0;
  const start = stride * (sample.rows?.[heaviest] ?? heaviest);
  const [origin, sums, squares] = [0, 1, 2].map(() => new Float64Array(columns));
  if (centres) origin.set(entries.subarray(start, start + columns));
  const addRow = (row: number, weight: number): void => {
    for (let j = 0; j < columns; j++) {
      const deviation = entries[row + j] - origin[j];
      sums[j] += weight * deviation;
      squares[j] += weight * deviation * deviation;
    }
  };
  for (let k = 0; k < count; k++) addRow(stride * (sample.rows?.[k] ?? k), weights?.[k] ?? 1);
  if (!centres) sums.fill(0);
  return aboutMeans(origin, { sums, squares }, count);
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

/** A function that gives the largest size of an entry in a column. Call it before any other matrix. */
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
