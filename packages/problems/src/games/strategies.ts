import { setScaled, sum } from "@grpda/linalg/internal";
import { least } from "./outcomes.js";

/** Whether no weight is negative, and their sum is 1 to rounding. */
export function isStrategy(weights: Float64Array): boolean {
  return least(weights) >= 0 && Math.abs(sum(weights) - 1) <= 4 * Number.EPSILON * weights.length;
}

/** The positive weights, scaled to a sum of 1. If there are none, the result is NaN. */
export function normalised(weights: Float64Array): Float64Array {
  const strategy = weights.map((weight) => Math.max(weight, 0));
  setScaled(strategy, 1 / sum(strategy), strategy);
  return strategy;
}

/**
 * Clears weights like −1e-20, which the factorised iteration leaves and a huge payoff magnifies.
 */
export function asStrategy(weights: Float64Array): Float64Array {
  return isStrategy(weights) ? weights : normalised(weights);
}
