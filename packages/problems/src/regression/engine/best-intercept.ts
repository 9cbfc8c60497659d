import { sum } from "@grpda/linalg/internal";
import { weightedSelect } from "../data/vectors.js";
import type { Loss } from "../losses/loss.js";

/** The constant whose addition to η makes a loss of one output least. */
export function bestIntercept(loss: Loss, eta: Float64Array): number {
  const { kinks } = loss;
  if (kinks) {
    const levels = kinks.at.map((kink, i) => kink - eta[i]);
    const rises = kinks.upper.map((upper, i) => upper - kinks.lower[i]);
    const places = new Int32Array(eta.length).map((_, i) => i);
    return levels[weightedSelect(levels, rises, places, -sum(kinks.lower) * (1 - 1e-12))];
  }
  // Newton's method on the total slope, which bisects once it has a bracket and fails to halve a step.
  const [moved, slopes] = [new Float64Array(eta.length), new Float64Array(eta.length)];
  let level = loss.constants[0];
  for (let [low, high, last, step] = [-Infinity, Infinity, Infinity, 0]; step < 200; step++) {
    for (let i = 0; i < eta.length; i++) moved[i] = eta[i] + level;
    loss.evaluate(moved, slopes);
    let [total, size] = [0, 0];
    for (let i = 0; i < eta.length; i++) {
      total += slopes[i];
      size += Math.abs(slopes[i]);
    }
    if (Math.abs(total) <= 1e-13 * size && size < Infinity) break;
    if (total < 0) low = level;
    else high = level;
    let move = -total / sum(loss.curvature?.(moved, slopes).block(0, 0) ?? slopes);
    if (!Number.isFinite(move)) move = (total < 0 ? 1 : -1) * Math.max(1, Math.abs(level));
    const isSafe = low < level + move && level + move < high && Math.abs(move) <= last / 2;
    if (level + move === level) break;
    if (!isSafe && high - low < Infinity) move = (low + high) / 2 - level;
    [level, last] = [level + move, Math.abs(move)];
  }
  return level;
}
