import { logistic as logisticFunction } from "@grpda/prox";
import { weightedMean } from "../data/vectors.js";
import { exp, LONG_ODDS, sumOfLogs } from "./exponential.js";
import { box, diagonal, divergence, type LossFamily, marginSlopes } from "./loss.js";

/** log(1 + exp(−sη)), for a label s of −1 or 1. */
export const logistic: LossFamily = {
  target: "two classes",
  create: (b, w) => ({
    constants: [2 * Math.atanh(weightedMean(b, w))],
    slopes: box(marginSlopes(b, w)),
    evaluate(eta, slopes): number {
      const value = oddsOfMisses(b, w, eta, slopes) + sumOfLogs(slopes, w);
      for (let i = 0; i < b.length; i++) slopes[i] = -b[i] * w[i] * (slopes[i] / (1 + slopes[i]));
      return value;
    },
    fenchelGap: (eta, y, t) => gapOf(b, w, eta, y, t),
    proximable: () => logisticFunction(b, w),
    curvature(_, slopes) {
      const entries = new Float64Array(b.length);
      for (let i = 0; i < b.length; i++)
        entries[i] = Math.max(Math.abs(slopes[i]) * (1 - Math.abs(slopes[i]) / w[i]), 0);
      return diagonal(entries);
    },
  }),
};

/** Writes the odds against each row's label, up to exp(LONG_ODDS), and returns the loss that this cap leaves out. */
function oddsOfMisses(
  b: Float64Array,
  w: Float64Array,
  eta: Float64Array,
  out: Float64Array,
): number {
  let beyond = 0;
  for (let i = 0; i < b.length; i++) {
    const against = -b[i] * eta[i];
    if (against > LONG_ODDS) beyond += w[i] * (against - LONG_ODDS);
    out[i] = exp(Math.min(against, LONG_ODDS));
  }
  return beyond;
}

/** The Kullback–Leibler divergence between the probabilities that ty and η give. */
function gapOf(
  b: Float64Array,
  w: Float64Array,
  eta: Float64Array,
  y: Float64Array,
  t: number,
): number {
  let gap = 0;
  for (let i = 0; i < b.length; i++) {
    const margin = b[i] * eta[i];
    const odds = exp(Math.abs(margin) < 450 ? margin : 450 * Math.sign(margin));
    const miss = w[i] / (1 + odds);
    const claimed = -b[i] * t * y[i];
    const beyond = margin < -450 ? (-450 - margin) * (w[i] - claimed) : 0;
    gap += divergence(claimed, miss) + divergence(w[i] - claimed, odds * miss) + beyond;
  }
  return gap;
}
