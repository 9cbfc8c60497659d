import { dot } from "@grpda/linalg/internal";
import { box, type ConvexFunction } from "@grpda/prox";
import type { Range } from "../image.js";
import { checkedList } from "../options.js";

export function checkRange(range: Range): void {
  const isRange = (ends: number[]): boolean => ends.length === 2 && ends[0] < ends[1];
  checkedList(range, "range", "finite [low, high] with low < high", isRange);
}

export function clampInto(out: Float64Array, [low, high]: Range): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = Math.min(Math.max(out[i], low), high);
  return out;
}

/**
 * A separable h with its samples held in a range. Its conjugate is then finite at every slope, so
 * every dual iterate gives a duality gap.
 *
 * @param maximiser Where s·u − hᵢ(u) is greatest with no range, which may be at ±Infinity.
 */
export function confined(
  h: ConvexFunction,
  range: Range,
  maximiser: (slope: number, i: number) => number,
): ConvexFunction {
  const bounds = box(...range);
  let best: Float64Array | undefined;
  return {
    size: h.size,
    value(u): number {
      return bounds.value(u) + h.value(u);
    },
    prox(v, step, out): void {
      h.prox(v, step, out);
      clampInto(out, range);
    },
    conjugateValue(slopes): number {
      best ??= new Float64Array(slopes.length);
      for (let i = 0; i < best.length; i++) best[i] = maximiser(slopes[i], i);
      return dot(slopes, clampInto(best, range)) - h.value(best);
    },
  };
}
