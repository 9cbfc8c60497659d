import type { Entries } from "@grpda/linalg/internal";
import { averageInBlocks, type Blocks } from "../problem/blocks.js";

const GEOMETRIC_PASSES = 3;
const RUIZ_PASSES = 3;
/** An entry further below the largest of its line says little of its scale, and counts as this. */
const NEGLIGIBLE = 1e-4;

/**
 * The natural unit of each entry of w = (x, z): in those units the entries of K are near 1.
 * The rows go first, so that the units they were written in leave no trace.
 */
export function naturalUnits(K: Entries, blocks?: Blocks): Float64Array {
  const { rows, columns } = K;
  const units = new Float64Array(columns + rows).fill(1);
  const [least, largest] = [units.slice(), units.slice()];

  /** Moves the units of the lines from `from` up to `to` this share of the way to size 1. */
  function pass(from: number, to: number, share: number, isGeometric: boolean): void {
    measure(K, units, least.fill(Infinity), largest.fill(0));
    const logs = least;
    for (let j = 0; j < logs.length; j++) {
      const spread = isGeometric ? Math.max(least[j] / largest[j], NEGLIGIBLE) : 1;
      logs[j] =
        j >= from && j < to && largest[j] > 0 ? Math.log(largest[j] * Math.sqrt(spread)) : 0;
    }
    if (blocks) averageInBlocks(blocks, logs);
    for (let j = from; j < to; j++) units[j] *= Math.exp((j < columns ? -share : share) * logs[j]);
  }

  for (let k = 0; k < GEOMETRIC_PASSES; k++) {
    pass(columns, columns + rows, 1, true);
    pass(0, columns, 1, true);
  }
  for (let k = 0; k < RUIZ_PASSES; k++) pass(0, columns + rows, 0.5, false);
  return units;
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
