import { poisson, precompose } from "@grpda/prox";
import { weightedMean } from "../data/vectors.js";
import { exp, expm1 } from "./exponential.js";
import { box, diagonal, divergence, type LossFamily, withOffset } from "./loss.js";

/** With r = η − log y: exp(−r) + r − 1, which is half the deviance under a log link. */
export const gamma: LossFamily = {
  target: "above 0",
  create: (b, w) => ({
    ...withOffset(
      {
        constants: [0],
        slopes: box({ lower: w.map(() => -Infinity), upper: w }),
        evaluate(r, slopes): number {
          let value = 0;
          for (let i = 0; i < b.length; i++) {
            slopes[i] = -w[i] * expm1(-r[i]);
            value += w[i] * r[i] - slopes[i];
          }
          return value;
        },
        fenchelGap(r, y, t): number {
          let gap = 0;
          for (let i = 0; i < b.length; i++) {
            gap += w[i] * divergence(1 - (t * y[i]) / w[i], exp(-r[i]));
          }
          return gap;
        },
        // It is the Poisson loss of a count of 1, at −r.
        proximable: () => precompose(poisson(1, w), -1),
        curvature: (_, slopes) => diagonal(slopes.map((slope, i) => w[i] - slope)),
      },
      b.map((value) => -Math.log(value)),
    ),
    constants: [Math.log(weightedMean(b, w))],
  }),
};
