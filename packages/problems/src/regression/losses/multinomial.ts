import { logSumExp, simplex } from "@grpda/prox";
import { maxAbs, sum } from "../internals.js";
import { exp } from "./exponential.js";
import { type Curvature, divergence, type LossFamily, type SlopeSet } from "./loss.js";

const LEAST_CHANCE = 1e-300;

/** log Σ exp(η_c) − η_y, with a predictor for each class c. */
export const multinomial: LossFamily = {
  target: "classes",
  create(codes, w, classes) {
    const b = Int32Array.from(codes);
    const n = b.length;
    const totals = new Float64Array(classes);
    for (let i = 0; i < n; i++) totals[b[i]] += w[i];
    const logs = totals.map(Math.log);
    const row = new Float64Array(classes);
    const slopes = chances(b, w, classes);

    /** Writes the chances of row i into `row`. */
    function predict(eta: Float64Array, i: number): void {
      let top = eta[i];
      for (let k = i + n; k < eta.length; k += n) top = Math.max(top, eta[k]);
      let total = 0;
      for (let c = 0; c < classes; c++) {
        row[c] = exp(eta[c * n + i] - top);
        total += row[c];
      }
      for (let c = 0, scale = 1 / total; c < classes; c++) row[c] *= scale;
    }

    /** The logarithm of a chance in `row`, which is known even where that underflows. */
    function logChance(eta: Float64Array, i: number, c: number): number {
      if (row[c] > LEAST_CHANCE) return Math.log(row[c]);
      const top = row.indexOf(Math.max(...row));
      return Math.log(row[top]) + eta[c * n + i] - eta[top * n + i];
    }

    function evaluate(eta: Float64Array, out: Float64Array): number {
      let value = 0;
      for (let i = 0; i < n; i++) {
        predict(eta, i);
        const own = b[i];
        let miss = 0;
        for (let c = 0; c < classes; c++) {
          miss += Number(c !== own) * row[c];
          out[c * n + i] = w[i] * row[c];
        }
        out[own * n + i] = -w[i] * miss;
        value -= w[i] * (miss < 0.01 ? Math.log1p(-miss) : logChance(eta, i, own));
      }
      return value;
    }

    return {
      constants: Array.from(logs, (log) => log - sum(logs) / classes),
      slopes,
      evaluate,
      fenchelGap(eta, y, t): number {
        let gap = 0;
        for (let i = 0; i < n; i++) {
          predict(eta, i);
          for (let c = 0, scale = t / w[i]; c < classes; c++) {
            const claimed = scale * y[c * n + i] + Number(c === b[i]);
            const beyond =
              row[c] > LEAST_CHANCE ? 0 : claimed * (Math.log(LEAST_CHANCE) - logChance(eta, i, c));
            gap += w[i] * (divergence(claimed, Math.max(row[c], LEAST_CHANCE)) + beyond);
          }
        }
        return gap;
      },
      proximable() {
        const softMaximum = logSumExp();
        return {
          value: (eta) => evaluate(eta, new Float64Array(eta.length)),
          prox(v, step, out): void {
            for (let i = 0; i < n; i++) {
              for (let c = 0; c < classes; c++) row[c] = v[c * n + i];
              row[b[i]] += step * w[i];
              softMaximum.prox(row, step * w[i], row);
              for (let c = 0; c < classes; c++) out[c * n + i] = row[c];
            }
          },
        };
      },
      curvature: (_, gradient) => slopes.room(gradient),
    };
  },
};

/** The slopes of row i are wᵢ(p − e), for any chances p and the unit vector e of its class. */
function chances(b: Int32Array, w: Float64Array, classes: number): SlopeSet {
  const n = b.length;
  const [row, unitSimplex] = [new Float64Array(classes), simplex()];
  return {
    clip(y): void {
      for (let i = 0; i < n; i++) {
        const own = b[i] * n + i;
        let others = 0;
        let least = 0;
        for (let k = i; k < y.length; k += n) {
          if (k === own) continue;
          others += y[k];
          least = Math.min(least, y[k]);
        }
        if (least < 0 || others > w[i]) {
          for (let c = 0; c < classes; c++) row[c] = y[c * n + i] / w[i] + Number(c === b[i]);
          unitSimplex.prox(row, 1, row);
          row[b[i]] = 0;
          for (let c = 0; c < classes; c++) y[c * n + i] = w[i] * row[c];
          others = w[i] * Math.min(sum(row), 1);
        }
        y[own] = -others;
      }
    },
    // The rows of class k send Σy_c to class c. Shrunk by the stationary law of that flow, they balance.
    balance(y): void {
      const flows = Array.from(row, () => new Float64Array(classes));
      for (let c = 0; c < classes; c++) for (let i = 0; i < n; i++) flows[b[i]][c] += y[c * n + i];
      const shares = stationary(flows);
      for (let c = 0; c < classes; c++) for (let i = 0; i < n; i++) y[c * n + i] *= shares[b[i]];
    },
    // wᵢ(diag(p) − ppᵀ), which is also the Hessian where y is the gradient.
    room(y): Curvature {
      const p = new Float64Array(y.length);
      for (let i = 0; i < n; i++) {
        for (let k = i; k < y.length; k += n) p[k] = y[k] / w[i];
        p[b[i] * n + i] = Math.max(p[b[i] * n + i] + 1, 0);
      }
      return {
        apply(v): void {
          for (let i = 0; i < n; i++) {
            let mean = 0;
            for (let k = i; k < v.length; k += n) mean += p[k] * v[k];
            for (let k = i; k < v.length; k += n) v[k] = w[i] * p[k] * (v[k] - mean);
          }
        },
        block(c, d): Float64Array {
          const entries = new Float64Array(n);
          for (let i = 0; i < n; i++) {
            const other =
              c === d && c !== b[i]
                ? w[i] - y[d * n + i]
                : c === d
                  ? y[d * n + i]
                  : w[i] * p[d * n + i];
            entries[i] = Math.abs(p[c * n + i] * other);
          }
          return entries;
        },
      };
    },
  };
}

/** By the elimination of Grassmann, Taksar and Heyman, which never subtracts. The largest share is 1. */
function stationary(flows: Float64Array[]): Float64Array {
  for (let k = flows.length - 1; k > 0; k--) {
    const outflow = sum(flows[k].subarray(0, k));
    for (let i = 0; i < k; i++) {
      flows[i][k] = flows[i][k] === 0 && outflow === 0 ? Number(i === 0) : flows[i][k] / outflow;
      for (let j = 0; j < k; j++) flows[i][j] += flows[i][k] * flows[k][j];
    }
  }
  const shares = new Float64Array(flows.length).fill(1, 0, 1);
  for (let k = 1; k < flows.length; k++) {
    for (let i = 0; i < k; i++) shares[k] += shares[i] * flows[i][k];
  }
  const most = maxAbs(shares);
  return shares.map((share) => (most < Infinity ? share / most : 0));
}
