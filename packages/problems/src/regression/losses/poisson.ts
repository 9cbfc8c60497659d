import { poisson as poissonFunction } from "@grpda/prox";
import { weightedMean } from "../data/vectors.js";
import { exp, expm1 } from "./exponential.js";
import { box, diagonal, divergence, type LossFamily } from "./loss.js";

/** exp(η) − yη + y log y − y, which is half the deviance. */
export const poisson: LossFamily = {
  target: "at least 0",
  create(b, w) {
    const [logs, lower] = [new Float64Array(b.length), new Float64Array(b.length)];
    for (let i = 0; i < b.length; i++) {
      logs[i] = b[i] > 0 ? Math.log(b[i]) : 0;
      lower[i] = -w[i] * b[i];
    }
    return {
      constants: [Math.log(weightedMean(b, w))],
      slopes: box({ lower, upper: new Float64Array(b.length).fill(Infinity) }),
      // About the count itself, since large counts would cancel in the totals.
      evaluate(eta, slopes): number {
        let value = 0;
        for (let i = 0; i < b.length; i++) {
          const miss = eta[i] - logs[i];
          slopes[i] = w[i] * (b[i] > 0 ? b[i] * expm1(miss) : exp(miss));
          value += slopes[i] - w[i] * b[i] * miss;
        }
        return value;
      },
      fenchelGap(eta, y, t): number {
        let gap = 0;
        for (let i = 0; i < b.length; i++) {
          gap += w[i] * divergence(b[i] + (t * y[i]) / w[i], exp(eta[i]));
        }
        return gap;
      },
      proximable: () => poissonFunction(b, w),
      curvature: (_, slopes) => {
        const means = new Float64Array(b.length);
        for (let i = 0; i < b.length; i++) means[i] = Math.max(slopes[i] - lower[i], 0);
        return diagonal(means);
      },
    };
  },
};
