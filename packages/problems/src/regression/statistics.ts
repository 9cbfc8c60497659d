import { distance, sum } from "@grpda/linalg/internal";

export function mean(values: Float64Array): number {
  return sum(values) / values.length;
}

/** The population standard deviation. */
export function deviation(values: Float64Array): number {
  const centre = new Float64Array(values.length).fill(mean(values));
  return distance(values, centre) / Math.sqrt(values.length);
}

/** The least value with the given share of all values at or below it. */
export function quantileOf(values: Float64Array, share: number): number {
  return values.slice().sort()[Math.max(Math.ceil(share * values.length) - 1, 0)];
}

/** The median absolute deviation of a standard normal variable. */
const NORMAL_MAD = 0.6744897501960817;

/** A standard deviation that outliers do not move, unless most of the values are tied. */
export function robustDeviation(values: Float64Array): number {
  const median = quantileOf(values, 0.5);
  const centred = values.map((value) => value - median);
  return quantileOf(centred.map(Math.abs), 0.5) / NORMAL_MAD || deviation(centred);
}
