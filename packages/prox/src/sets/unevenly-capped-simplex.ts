import type { ConvexFunction } from "../convex-function.js";
import { everywhere, indicator, ROUNDING, roundingOfSum } from "../domain.js";
import { InputError } from "../input-error.js";
import { clamp } from "../numerics/scalars.js";
import { maxNorm, spoils } from "../numerics/vectors.js";
import { box } from "./box.js";
import { indicatorOfSimplex, withTotal } from "./simplex.js";

/** `cappedSimplex` with a cap of its own for each entry. */
export function unevenlyCappedSimplex(total: number, given: Float64Array): ConvexFunction {
  const size = given.length;
  const caps = given.map((cap) => Math.min(cap, total));
  const room = caps.reduce((sum, cap) => sum + cap);
  if (room < total * (1 - roundingOfSum(size))) {
    throw new InputError(
      "cap",
      `cap must add up to at least total, ${total}, but adds up to ${room}.`,
    );
  }
  const sorted = new Float64Array(size);
  const kinks = new Float64Array(2 * size);

  /** The last entry to get a share, when the largest are filled first. */
  function pivotOf(v: Float64Array): number {
    sorted.set(v);
    const isShort = (level: number): boolean => {
      let mass = 0;
      for (let i = 0; i < size; i++) if (v[i] >= level) mass += caps[i];
      return mass < total;
    };
    return sorted[Math.max(firstWith(sorted.sort(), isShort) - 1, 0)];
  }

  /** The s with Σ clamp(vᵢ − pivot + s, 0, scale·capᵢ) = scale·total. The sum is linear between its kinks. */
  function shareOf(v: Float64Array, pivot: number, scale: number): number {
    const wanted = scale * total;
    const massAt = (s: number): number => {
      let mass = 0;
      for (let i = 0; i < size; i++) mass += clamp(v[i] - pivot + s, 0, scale * caps[i]);
      return mass;
    };
    for (let i = 0; i < size; i++) {
      kinks[2 * i] = clamp(pivot - v[i], 0, wanted);
      kinks[2 * i + 1] = clamp(pivot - v[i] + scale * caps[i], 0, wanted);
    }
    const k = firstWith(kinks.sort(), (s) => massAt(s) >= wanted);
    if (k === 0 || k === kinks.length) return kinks[Math.max(k - 1, 0)];
    const [low, high] = [massAt(kinks[k - 1]), massAt(kinks[k])];
    return kinks[k - 1] + (kinks[k] - kinks[k - 1]) * ((wanted - low) / (high - low));
  }

  return {
    size,
    value(x): number {
      let excess = -Infinity;
      for (let i = 0; i < size; i++) excess = Math.max(excess, x[i] - caps[i]);
      return indicatorOfSimplex(x, total) + indicator(excess - ROUNDING * total);
    },
    conjugateValue(y): number {
      if (!(maxNorm(y) < Infinity)) return Number.NaN;
      const pivot = pivotOf(y);
      let sum = total * pivot;
      for (let i = 0; i < size; i++) if (y[i] > pivot) sum += caps[i] * (y[i] - pivot);
      return sum;
    },
    prox(v, _step, out): void {
      if (spoils(v, out)) return;
      const pivot = pivotOf(v);
      const share = shareOf(v, pivot, 1);
      for (let i = 0; i < size; i++) out[i] = clamp(v[i] - pivot + share, 0, caps[i]);
    },
    conjugateProx(v, step, out): void {
      if (spoils(v, out)) return;
      const pivot = pivotOf(v);
      const level = pivot - shareOf(v, pivot, step);
      for (let i = 0; i < size; i++) out[i] = clamp(level, v[i] - step * caps[i], v[i]);
    },
    decompose: (n) => withTotal(box(0, caps), total, n),
    conjugateDomainScale: everywhere,
  };
}

/** The first place from which `holds` is true of a sorted list, or its length. */
function firstWith(sorted: Float64Array, holds: (entry: number) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(sorted[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
