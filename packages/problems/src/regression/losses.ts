import {
  type ConvexFunction,
  hinge,
  huber,
  logistic,
  pinball,
  poisson,
  squaredDistance,
  translate,
} from "@grpda/prox";
import type { RegressionLoss } from "./model.js";
import { huberCentre, mean, quantileOf } from "./statistics.js";

/** A loss summed over the rows, as a function of their linear predictors η. Its infimum is 0. */
export interface Loss {
  readonly f: ConvexFunction;
  /** The box that holds the slopes of f, and so the dual point. It contains the origin. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The best constant η. */
  readonly constant: number;
  /** For a piecewise linear loss: the η at which each row's slope jumps from lower to upper. */
  readonly kinks?: Float64Array;
  /** For a smooth loss: its first and second derivatives in each row. */
  differentiate?(eta: Float64Array, slopes: Float64Array, curvatures: Float64Array): void;
}

export interface LossParameters {
  readonly quantile: number;
  readonly delta: number;
}

/** Each loss, from targets b. The labels of classes are −1 and 1. */
export const LOSSES: Readonly<
  Record<RegressionLoss, (b: Float64Array, parameters: LossParameters) => Loss>
> = {
  squared: (b) => ({ ...clippedResiduals(b, Infinity), f: squaredDistance(b), constant: mean(b) }),
  logistic: (b) => ({
    f: logistic(b),
    ...marginSlopes(b),
    constant: 2 * Math.atanh(mean(b)),
    differentiate(eta, slopes, curvatures): void {
      for (let i = 0; i < b.length; i++) {
        const miss = 1 / (1 + Math.exp(b[i] * eta[i]));
        slopes[i] = -b[i] * miss;
        curvatures[i] = miss * (1 - miss);
      }
    },
  }),
  huber: (b, { delta }) => ({
    ...clippedResiduals(b, delta),
    f: translate(huber(delta), b),
    constant: huberCentre(b, delta),
  }),
  quantile: (b, { quantile }) => ({
    f: translate(pinball(1 - quantile), b),
    lower: b.map(() => -quantile),
    upper: b.map(() => 1 - quantile),
    constant: quantileOf(b, quantile),
    kinks: b,
  }),
  hinge: (b) => ({ f: hinge(b), ...marginSlopes(b), constant: Math.sign(mean(b)), kinks: b }),
  poisson: (b) => ({
    f: halfDeviance(b),
    lower: b.map((count) => -count),
    upper: b.map(() => Infinity),
    constant: Math.log(mean(b)),
    differentiate(eta, slopes, curvatures): void {
      for (let i = 0; i < b.length; i++) {
        curvatures[i] = Math.exp(eta[i]);
        slopes[i] = curvatures[i] - b[i];
      }
    },
  }),
};

export const LOSS_NAMES: readonly string[] = /* @__PURE__ */ Object.keys(LOSSES);

/** A subgradient of the loss at η: 0 in each row that is at its kink. */
export function slopesAt(loss: Loss, eta: Float64Array): Float64Array {
  const { kinks, lower, upper } = loss;
  if (kinks) return eta.map((v, i) => (v < kinks[i] ? lower[i] : v > kinks[i] ? upper[i] : 0));
  const slopes = new Float64Array(eta.length);
  loss.differentiate?.(eta, slopes, new Float64Array(eta.length));
  return slopes;
}

function clippedResiduals(b: Float64Array, limit: number): Omit<Loss, "f" | "constant"> {
  return {
    lower: b.map(() => -limit),
    upper: b.map(() => limit),
    differentiate(eta, slopes, curvatures): void {
      for (let i = 0; i < b.length; i++) {
        const residual = eta[i] - b[i];
        slopes[i] = Math.min(Math.max(residual, -limit), limit);
        curvatures[i] = slopes[i] === residual ? 1 : 0;
      }
    },
  };
}

function marginSlopes(labels: Float64Array): Pick<Loss, "lower" | "upper"> {
  return {
    lower: labels.map((label) => Math.min(-label, 0)),
    upper: labels.map((label) => Math.max(-label, 0)),
  };
}

/** The Poisson loss less its infimum, term by term: large counts would cancel in the totals. */
function halfDeviance(counts: Float64Array): ConvexFunction {
  const logs = counts.map(Math.log);
  return {
    ...poisson(counts),
    value(eta): number {
      let total = 0;
      for (let i = 0; i < eta.length; i++) {
        const excess = eta[i] - logs[i];
        total += counts[i] > 0 ? counts[i] * (Math.expm1(excess) - excess) : Math.exp(eta[i]);
      }
      return total;
    },
    conjugateValue(y): number {
      let total = 0;
      for (let i = 0; i < y.length; i++) {
        const rate = counts[i] + y[i];
        if (rate < 0) return Infinity;
        if (counts[i] > 0) total += y[i] * logs[i] + (rate && rate * Math.log1p(y[i] / counts[i]));
        else total += rate && rate * Math.log(rate);
        total -= y[i];
      }
      return total;
    },
  };
}
