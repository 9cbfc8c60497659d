import type { Entries } from "@grpda/linalg/internal";
import type { Blocks } from "../problem/blocks.js";
import { UNITS } from "../tuning/factorised.js";

/**
 * The natural unit of each entry of w = (x, z): in those units the entries of K are near 1.
 * The rows go first, so that the units they were written in leave no trace.
 *
 * @param mustStop True leaves out the passes that remain.
 */
export function naturalUnits(K: Entries, blocks?: Blocks, mustStop?: () => boolean): Float64Array {
  const { rows, columns } = K;
  const size = columns + rows;
  const units = new Float64Array(size).fill(1);
  const [least, largest] = [new Float64Array(size), new Float64Array(size)];
  const settled = K.values.length > UNITS.longLine * size ? UNITS.settledRatio : 0;
  const lines = { K, blocks, units, least, largest };
  for (let k = 0; k < UNITS.geometricPasses && !mustStop?.(); k++) {
    rescale(lines, columns, size, true);
    if (rescale(lines, 0, columns, true) < settled) break;
  }
  for (let k = 0; k < UNITS.ruizPasses && !mustStop?.(); k++)
    if (rescale(lines, 0, size, false) < settled) break;
  return units;
}

interface Lines {
  readonly K: Entries;
  readonly blocks: Blocks | undefined;
  readonly units: Float64Array;
  readonly least: Float64Array;
  readonly largest: Float64Array;
}

/** One pass over the lines from `from` up to `to`. Returns the ratio of its extreme factors. */
function rescale(lines: Lines, from: number, to: number, isGeometric: boolean): number {
  const { K, blocks, units, least, largest } = lines;
  measure(K, units, least.fill(Infinity), largest.fill(0));
  const sizes = intoSizes(least, largest, from, to, isGeometric);
  if (blocks?.starts.length) shareInBlocks(blocks, sizes, from, to);
  let low = Infinity;
  let high = 0;
  for (let j = from, columns = K.columns; j < to; j++) {
    units[j] = j < columns ? units[j] / sizes[j] : units[j] * sizes[j];
    low = Math.min(low, sizes[j]);
    high = Math.max(high, sizes[j]);
  }
  return high / low;
}

/**
 * The divisor that takes each line to size 1. Ruiz's passes scale both
 * sides, so they take its root.
 */
function intoSizes(
  least: Float64Array,
  largest: Float64Array,
  from: number,
  to: number,
  isGeometric: boolean,
): Float64Array {
  for (let j = from; j < to; j++) {
    const most = largest[j];
    if (!(most > 0)) largest[j] = 1;
    else if (isGeometric)
      largest[j] = most * Math.sqrt(Math.max(least[j] / most, UNITS.leastEntry));
    else largest[j] = Math.sqrt(most);
  }
  return largest;
}

/** Gives the lines of each block their geometric mean. */
function shareInBlocks(
  { starts, ends }: Blocks,
  sizes: Float64Array,
  from: number,
  to: number,
): void {
  for (let b = 0; b < starts.length; b++) {
    if (starts[b] < from || ends[b] > to) continue;
    let logs = 0;
    for (let j = starts[b]; j < ends[b]; j++) logs += Math.log(sizes[j]);
    const mean = Math.exp(logs / (ends[b] - starts[b]));
    for (let j = starts[b]; j < ends[b]; j++) sizes[j] = mean;
  }
}

function measure(
  { rows, columns, starts, indices, values }: Entries,
  units: Float64Array,
  least: Float64Array,
  largest: Float64Array,
): void {
  for (let i = 0, k = 0; i < rows; i++) {
    const inverse = 1 / units[columns + i];
    let low = Infinity;
    let high = 0;
    for (const end = starts[i + 1]; k < end; k++) {
      const j = indices[k];
      const size = Math.abs(values[k]) * units[j] * inverse;
      if (size === 0) continue;
      if (size < low) low = size;
      if (size > high) high = size;
      if (size < least[j]) least[j] = size;
      if (size > largest[j]) largest[j] = size;
    }
    least[columns + i] = low;
    largest[columns + i] = high;
  }
}
