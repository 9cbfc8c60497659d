import { logistic as logisticFunction } from "@grpda/prox";
import { weightedMean } from "../data/vectors.js";
import { box, diagonal, divergence, type LossFamily } from "./loss.js";

/** log(1 + exp(−sη)), for a label s of −1 or 1. */
export const logistic: LossFamily = {
  target: "two classes",
  create: (b, w) => ({
    constants: [2 * Math.atanh(weightedMean(b, w))],
    slopes: box(
      w.map((weight, i) => (b[i] > 0 ? -weight : 0)),
      w.map((weight, i) => (b[i] > 0 ? 0 : weight)),
    ),
    evaluate(eta, slopes): number {
      let value = 0;
      for (let i = 0; i < b.length; i++) {
        const margin = b[i] * eta[i];
        const odds = Math.exp(-Math.abs(margin));
        slopes[i] = (-b[i] * w[i] * (margin > 0 ? odds : 1)) / (1 + odds);
        value += w[i] * (Math.log1p(odds) + (margin > 0 ? 0 : -margin));
      }
      return value;
    },
    // The divergence between the chances of a miss by y and by η.
    fenchelGap(eta, y, t): number {
      let gap = 0;
      for (let i = 0; i < b.length; i++) {
        const odds = Math.exp(Math.min(Math.max(b[i] * eta[i], -700), 700));
        const miss = 1 / (1 + odds);
        const claimed = (-b[i] * t * y[i]) / w[i];
        const beyond = Math.max(-700 - b[i] * eta[i], 0) * (1 - claimed);
        gap += w[i] * (divergence(claimed, miss) + divergence(1 - claimed, odds * miss) + beyond);
      }
      return gap;
    },
    proximable: () => logisticFunction(b, w),
    curvature(_, slopes) {
      const entries = new Float64Array(b.length);
      for (let i = 0; i < b.length; i++)
        entries[i] = Math.abs(slopes[i]) * (1 - Math.abs(slopes[i]) / w[i]);
      return diagonal(entries);
    },
  }),
};
