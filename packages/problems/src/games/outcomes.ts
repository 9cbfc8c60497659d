import type { Pair } from "@grpda/core/internal";
import type { LinearOperator } from "@grpda/linalg";
import { type Row, rowReader, sum } from "@grpda/linalg/internal";

/** The payoffs of each pure strategy of one player against the other's mix, less a centre. */
export interface Outcomes {
  readonly means: Float64Array;
  /** The mean distance of its payoffs from the centre. */
  readonly stakes: Float64Array;
}

const zeroOutcomes = (count: number): Outcomes => ({
  means: new Float64Array(count),
  stakes: new Float64Array(count),
});

/** The centre is taken off each payoff before the sums, so that a common offset adds no rounding. */
export function outcomesOf(
  K: LinearOperator,
  { x, y }: Pair,
  centre: number,
): Record<"rows" | "columns", Outcomes> {
  const [rows, columns] = [zeroOutcomes(K.rows), zeroOutcomes(K.columns)];
  const read = rowReader(K);
  // The probability that each strategy meets a stored payoff. All other payoffs are 0.
  const [rowsMet, columnsMet] = [new Float64Array(K.rows), new Float64Array(K.columns)];
  for (let i = 0; i < K.rows; i++) {
    const row = read(i);
    rowsMet[i] = averageRow(row, x, centre, rows, i);
    if (y[i] > 0) spreadRow(row, y[i], centre, columns, columnsMet);
  }
  addZeros(rows, rowsMet, sum(x), centre);
  addZeros(columns, columnsMet, sum(y), centre);
  return { rows, columns };
}

function averageRow(
  { values, columns }: Row,
  x: Float64Array,
  centre: number,
  out: Outcomes,
  i: number,
): number {
  let mean = 0;
  let stake = 0;
  let met = 0;
  for (let k = 0; k < values.length; k++) {
    const probability = x[columns ? columns[k] : k];
    const term = probability * (values[k] - centre);
    mean += term;
    stake += Math.abs(term);
    met += probability;
  }
  out.means[i] = mean;
  out.stakes[i] = stake;
  return met;
}

function spreadRow(
  { values, columns }: Row,
  probability: number,
  centre: number,
  { means, stakes }: Outcomes,
  met: Float64Array,
): void {
  for (let k = 0; k < values.length; k++) {
    const j = columns ? columns[k] : k;
    const term = probability * (values[k] - centre);
    means[j] += term;
    stakes[j] += Math.abs(term);
    met[j] += probability;
  }
}

function addZeros(
  { means, stakes }: Outcomes,
  met: Float64Array,
  total: number,
  centre: number,
): void {
  for (let k = 0; k < met.length; k++) {
    const rest = Math.max(total - met[k], 0);
    means[k] -= rest * centre;
    stakes[k] += rest * Math.abs(centre);
  }
}

/**
 * The distance between the two payoffs nearest to a centre, or from the nearest to 0 if
 * that is less and not zero.
 */
export function stepNear(K: LinearOperator, centre: number): number {
  let [nearest, next] = [Infinity, Infinity];
  const read = rowReader(K);
  for (let i = 0; i < K.rows; i++) {
    const { values } = read(i);
    // One zero stands for all that are not listed.
    const count = Math.min(values.length + 1, K.columns);
    for (let k = 0; k < count; k++) {
      const payoff = k < values.length ? values[k] : 0;
      const distance = Math.abs(payoff - centre);
      if (payoff === nearest || distance >= Math.abs(next - centre)) continue;
      const isNearest = distance < Math.abs(nearest - centre);
      next = isNearest ? nearest : payoff;
      if (isNearest) nearest = payoff;
    }
  }
  const step = next === Infinity ? 0 : Math.abs(next - nearest);
  return Math.min(step, Math.abs(nearest) || Infinity);
}

export function largest(v: Float64Array): number {
  let most = -Infinity;
  for (let k = 0; k < v.length; k++) most = Math.max(most, v[k]);
  return most;
}

export function least(v: Float64Array): number {
  let smallest = Infinity;
  for (let k = 0; k < v.length; k++) smallest = Math.min(smallest, v[k]);
  return smallest;
}
