import { dot, gather, setScaled, sum } from "@grpda/linalg/internal";

/** The places of a block, in each of `count` blocks that lie end to end. */
export function inEachBlock(places: ArrayLike<number>, size: number, count: number): Int32Array {
  const all = new Int32Array(count * places.length);
  for (let c = 0, at = 0; c < count; c++) {
    for (let k = 0; k < places.length; k++) all[at++] = c * size + places[k];
  }
  return all;
}

export function timesNumber(values: Float64Array, factor: number): Float64Array {
  const scaled = new Float64Array(values.length);
  setScaled(scaled, factor, values);
  return scaled;
}

export function weightedMean(values: Float64Array, weights: Float64Array): number {
  return dot(values, weights) / sum(weights);
}

/**
 * The listed place at which the weights, in the order of their values, add up to `mass`; or −1 if
 * they never do. It takes expected linear time, and reorders the list.
 */
export function weightedSelect(
  values: Float64Array,
  weights: Float64Array,
  places: Int32Array,
  mass: number,
): number {
  let [low, high, left, found] = [0, places.length, mass, -1];
  while (low < high) {
    const pivot = places[(low + high) >> 1];
    const bar = values[pivot];
    let [split, top, below, level] = [low, high, 0, 0];
    for (let s = low; s < top; ) {
      const place = places[s];
      if (values[place] < bar) {
        below += weights[place];
        places[s++] = places[split];
        places[split++] = place;
      } else if (values[place] > bar) {
        places[s] = places[--top];
        places[top] = place;
      } else level += weights[places[s++]];
    }
    if (below + level < left) {
      left -= below + level;
      low = top;
    } else {
      found = pivot;
      high = below < left ? low : split;
    }
  }
  return found;
}

/** The least value with the given share of the weight at or below it. */
export function quantileOf(values: Float64Array, weights: Float64Array, share: number): number {
  const places = new Int32Array(values.length).map((_, i) => i);
  return values[weightedSelect(values, weights, places, Math.min(share, 1 - 1e-12) * sum(weights))];
}

/** The median absolute deviation of a standard normal variable. */
const NORMAL_MAD = 0.6744897501960817;

/** A standard deviation that outliers do not move. It is 0 if most of the values are tied. */
export function robustDeviation(values: Float64Array, weights: Float64Array): number {
  const median = quantileOf(values, weights, 0.5);
  const distances = values.map((value) => Math.abs(value - median));
  return quantileOf(distances, weights, 0.5) / NORMAL_MAD;
}

/** The places of the `count` least values, in order of place. Infinity is never among them. */
export function placesOfLeast(values: Float64Array, count: number): number[] {
  // Candidates gather until there are twice enough; the better half then sets a tighter bar.
  let places: number[] = [];
  let bar = Infinity;
  for (let j = 0; j < values.length; j++) {
    if (!(values[j] < bar)) continue;
    if (places.push(j) < 2 * count) continue;
    [places, bar] = cut(places, values, count);
  }
  return places.length > count ? cut(places, values, count)[0] : places;
}

/** The best `count` of the places, and the value of the last of them. Ties go to the earlier. */
function cut(places: readonly number[], values: Float64Array, count: number): [number[], number] {
  const sorted = gather(values, places).sort();
  const bar = sorted[count - 1];
  let ties = count - sorted.indexOf(bar);
  return [places.filter((j) => values[j] < bar || (values[j] === bar && ties-- > 0)), bar];
}

/** A sum that keeps what rounding takes from it, by the methods of Knuth and Dekker. */
export class ExactSum {
  private high = 0;
  private low = 0;

  add(term: number): this {
    const total = this.high + term;
    const added = total - this.high;
    this.low += this.high - (total - added) + (term - added);
    this.high = total;
    return this;
  }

  addProduct(a: number, b: number): this {
    const [aHigh, bHigh, product] = [upperHalf(a), upperHalf(b), a * b];
    const [aLow, bLow] = [a - aHigh, b - bHigh];
    this.low += aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
    return this.add(product);
  }

  get value(): number {
    return this.high + this.low;
  }

  /** `value` less the sum itself. */
  get error(): number {
    return this.value - this.high - this.low;
  }
}

/** The first 26 bits of a number. */
function upperHalf(value: number): number {
  const scaled = (2 ** 27 + 1) * value;
  return scaled - (scaled - value);
}
