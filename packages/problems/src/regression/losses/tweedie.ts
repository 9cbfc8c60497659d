import { weightedMean } from "../data/vectors.js";
import { exp, expm1 } from "./exponential.js";
import { box, diagonal, divergence, type LossFamily } from "./loss.js";

/**
 * Half the deviance under a log link, for a power p between 1 and 2, where it is convex. With
 * a = 2 − p and c = p − 1 it is exp(aη)/a + y·exp(−cη)/c − yᵃ/(ac).
 */
export const tweedie: LossFamily = {
  target: "at least 0",
  parameter: { name: "power", range: [1, 2], usual: 1.5 },
  create(b, w, power) {
    const [a, c] = [2 - power, power - 1];
    const logs = b.map((value) => value && Math.log(value));
    const sizes = b.map((value, i) => w[i] * (value > 0 ? value ** a : 1));

    /** The r = η − log y at which stiffness·r + exp(ar) − exp(−cr) = goal. Without y, no last term. */
    function root(i: number, stiffness: number, goal: number, start: number): number {
      const isPositive = b[i] > 0;
      // At these ends one term alone exceeds the goal, and the others do not oppose it by more than 1.
      let high = Math.log1p(Math.max(goal, 0)) / a;
      let low = isPositive
        ? -Math.log1p(Math.max(-goal, 0)) / c
        : Math.min((goal - 1) / stiffness, 0);
      let r = Math.min(Math.max(start, low), high);
      for (let step = 0, last = Infinity; step < 200; step++) {
        const [up, down] = [exp(a * r), isPositive ? exp(-c * r) : 0];
        const miss = stiffness * r + up - down - goal;
        const move = miss / (stiffness + a * up + c * down);
        if (!(Math.abs(move) > 1e-9)) return r - move;
        if (miss > 0) high = r;
        else low = r;
        const isSafe = low <= r - move && r - move <= high && Math.abs(move) < 0.9 * last;
        r = isSafe ? r - move : (low + high) / 2;
        last = Math.abs(move);
      }
      return r;
    }

    function evaluate(eta: Float64Array, slopes: Float64Array): number {
      let value = 0;
      for (let i = 0; i < b.length; i++) {
        const r = eta[i] - logs[i];
        const up = b[i] > 0 ? expm1(a * r) : exp(a * r);
        const down = b[i] > 0 ? expm1(-c * r) : 0;
        slopes[i] = sizes[i] * (up - down);
        value += sizes[i] * (up / a + down / c);
      }
      return value;
    }

    return {
      constants: [Math.log(weightedMean(b, w))],
      slopes: box({
        lower: b.map((value) => (value > 0 ? -Infinity : 0)),
        upper: b.map(() => Infinity),
      }),
      evaluate,
      // Each exponential has its own gap, against the point at which the loss has the slope ty.
      fenchelGap(eta, y, t): number {
        let gap = 0;
        for (let i = 0; i < b.length; i++) {
          const [r, slope] = [eta[i] - logs[i], (t * y[i]) / sizes[i]];
          if (b[i] > 0) {
            const there = root(i, 0, slope, r);
            const up = divergence(exp(a * there), exp(a * r));
            gap += sizes[i] * (up / a + divergence(exp(-c * there), exp(-c * r)) / c);
          } else gap += (sizes[i] * divergence(slope, exp(a * r))) / a;
        }
        return gap;
      },
      proximable: () => ({
        value: (eta) => evaluate(eta, new Float64Array(b.length)),
        prox(v, step, out): void {
          for (let i = 0; i < b.length; i++) {
            const [r, stiffness] = [v[i] - logs[i], 1 / (step * sizes[i])];
            out[i] = logs[i] + root(i, stiffness, stiffness * r, r);
          }
        },
      }),
      // With the slope s = up − down, the curvature a·up + c·down is up − c·s.
      curvature: (eta, slopes) =>
        diagonal(slopes.map((s, i) => sizes[i] * exp(a * (eta[i] - logs[i])) - c * s)),
    };
  },
};
