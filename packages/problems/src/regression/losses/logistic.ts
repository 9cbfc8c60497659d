import { logistic as logisticFunction } from "@grpda/prox";
import { weightedMean } from "../data/vectors.js";
import { exp } from "./exponential.js";
import { box, diagonal, divergence, type LossFamily, marginSlopes } from "./loss.js";

/** log(1 + exp(−sη)), for a label s of −1 or 1. */
export const logistic: LossFamily = {
  target: "two classes",
  create: (b, w) => ({
    constants: [2 * Math.atanh(weightedMean(b, w))],
    slopes: box(marginSlopes(b, w)),
    evaluate(eta, slopes): number {
      let value = 0;
      // Π(1 + odds) − 1 over a run of rows of one weight, which so takes one logarithm.
      let product = 0;
      for (let i = 0; i < b.length; i++) {
        const margin = b[i] * eta[i];
        const size = Math.abs(margin);
        const odds = exp(-size);
        const isWrong = Number(margin < 0);
        slopes[i] = (-b[i] * w[i] * (isWrong + (1 - isWrong) * odds)) / (1 + odds);
        value += w[i] * isWrong * size;
        product += odds + product * odds;
        if (i % 16 < 15 && i + 1 < b.length && w[i + 1] === w[i]) continue;
        value += w[i] * Math.log1p(product);
        product = 0;
      }
      return value;
    },
    // The divergence between the chances of a miss by y and by η.
    fenchelGap(eta, y, t): number {
      let gap = 0;
      for (let i = 0; i < b.length; i++) {
        const margin = b[i] * eta[i];
        const odds = exp(Math.abs(margin) < 700 ? margin : 700 * Math.sign(margin));
        const miss = 1 / (1 + odds);
        const claimed = (-b[i] * t * y[i]) / w[i];
        const beyond = margin < -700 ? (-700 - margin) * (1 - claimed) : 0;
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
