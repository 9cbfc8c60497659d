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

/** The point about which the values, clipped at a distance of delta, balance. */
export function huberCentre(values: Float64Array, delta: number): number {
  let centre = quantileOf(values, 0.5);
  // Newton's method, inside a bracket. The balance is piecewise linear, so it ends exactly.
  for (let low = centre - delta, high = centre + delta, step = 0; step < 64; step++) {
    let excess = 0;
    let near = 0;
    for (let i = 0; i < values.length; i++) {
      const offset = values[i] - centre;
      excess += Math.min(Math.max(offset, -delta), delta);
      if (Math.abs(offset) < delta) near++;
    }
    const next = centre + excess / near;
    if (excess === 0 || next === centre) break;
    if (excess > 0) low = centre;
    else high = centre;
    centre = low < next && next < high ? next : (low + high) / 2;
  }
  return centre;
}
