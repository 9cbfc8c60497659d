import { logSumExp, simplex } from "@grpda/prox";
import { maxAbs, sum } from "../internals.js";
import { type Curvature, divergence, type LossFamily, type SlopeSet } from "./loss.js";

/** log Σ exp(η_c) − η_y, with a predictor for each class c. */
export const multinomial: LossFamily = {
  target: "classes",
  create(b, w, classes) {
    const n = b.length;
    const totals = new Float64Array(classes);
    for (let i = 0; i < n; i++) totals[b[i]] += w[i];
    const logs = totals.map(Math.log);
    const row = new Float64Array(classes);
    const slopes = chances(b, w, classes);

    /** Writes the chances of row i into `row`, and returns its loss. */
    function predict(eta: Float64Array, i: number): number {
      let top = 0;
      for (let c = 1; c < classes; c++) if (eta[c * n + i] > eta[top * n + i]) top = c;
      let others = 0;
      for (let c = 0; c < classes; c++) {
        row[c] = c === top ? 1 : Math.exp(eta[c * n + i] - eta[top * n + i]);
        if (c !== top) others += row[c];
      }
      for (let c = 0, scale = 1 / (1 + others); c < classes; c++) row[c] *= scale;
      return Math.log1p(others) + (eta[top * n + i] - eta[b[i] * n + i]);
    }

    function evaluate(eta: Float64Array, out: Float64Array): number {
      let value = 0;
      for (let i = 0; i < n; i++) {
        value += w[i] * predict(eta, i);
        row[b[i]] = 0;
        for (let c = 0; c < classes; c++) out[c * n + i] = w[i] * row[c];
        out[b[i] * n + i] = -w[i] * sum(row);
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
          const own = predict(eta, i);
          for (let c = 0; c < classes; c++) {
            const claimed = (t * y[c * n + i]) / w[i] + (c === b[i] ? 1 : 0);
            // A chance that underflows still has its logarithm.
            const log = eta[c * n + i] - eta[b[i] * n + i] - own;
            const beyond = claimed * Math.max(-700 - log, 0);
            gap += w[i] * (divergence(claimed, log < -700 ? Math.exp(-700) : row[c]) + beyond);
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
function chances(b: Float64Array, w: Float64Array, classes: number): SlopeSet {
  const n = b.length;
  const [row, unitSimplex] = [new Float64Array(classes), simplex()];
  return {
    clip(y): void {
      for (let i = 0; i < n; i++) {
        const own = b[i] * n + i;
        let [others, least] = [0, 0];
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
      for (let k = 0; k < y.length; k++) p[k] = y[k] / w[k % n];
      const rest = p.map((chance) => 1 - chance);
      for (let i = 0; i < n; i++) {
        rest[b[i] * n + i] = -p[b[i] * n + i];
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
          const [other, entries] = [c === d ? rest : p, new Float64Array(n)];
          for (let i = 0; i < n; i++) entries[i] = Math.abs(w[i] * p[c * n + i] * other[d * n + i]);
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
