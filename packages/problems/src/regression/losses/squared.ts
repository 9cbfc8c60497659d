import { addScaled, sum } from "@grpda/linalg/internal";
import { squaredDistance } from "@grpda/prox";
import { weightedMean } from "../data/vectors.js";
import { diagonal, type LossFamily } from "./loss.js";

/** (η − y)² / 2 */
export const squared: LossFamily = {
  target: "real",
  create(b, w) {
    const [curvature, total] = [diagonal(w), sum(w)];
    const weights = w.every((weight) => weight === 1) ? undefined : w;
    return {
      constants: [weightedMean(b, w)],
      quadratic: { b, weights },
      slopes: {
        clip: () => 0,
        balance: (y) => addScaled(y, y, -sum(y) / total, w),
        room: () => curvature,
      },
      evaluate(eta, slopes): number {
        let value = 0;
        for (let i = 0; i < b.length; i++) {
          const residual = eta[i] - b[i];
          slopes[i] = w[i] * residual;
          value += 0.5 * slopes[i] * residual;
        }
        return value;
      },
      fenchelGap(eta, y, t): number {
        let gap = 0;
        for (let i = 0; i < b.length; i++) {
          const miss = w[i] * (eta[i] - b[i]) - t * y[i];
          gap += 0.5 * (weights ? miss / w[i] : miss) * miss;
        }
        return gap;
      },
      proximable: () => squaredDistance(b, weights),
      curvature: () => curvature,
    };
  },
};
