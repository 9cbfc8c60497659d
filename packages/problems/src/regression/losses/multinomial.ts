import { maxAbs, sum } from "@grpda/linalg/internal";
import { logSumExp, simplex } from "@grpda/prox";
import { exp, LONG_ODDS, sumOfLogs } from "./exponential.js";
import { type Curvature, divergence, type LossFamily, type SlopeSet } from "./loss.js";

/** Odds below the exponential of this might underflow. */
const LEAST_LOG = -450;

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
    const slopes = probabilities(b, w, classes);
    const misses = new Float64Array(n);
    const evaluate = (eta: Float64Array, out: Float64Array): number =>
      slopesAt(b, w, eta, out, misses) + sumOfLogs(misses, w);

    return {
      constants: Array.from(logs, (log) => log - sum(logs) / classes),
      slopes,
      evaluate,
      fenchelGap: (eta, y, t) => gapOf(b, w, eta, y, t),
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

/** The predictor against which row i's odds are taken: its own class's, unless they would be too long. */
function baseOf(b: Int32Array, eta: Float64Array, i: number): number {
  let base = eta[b[i] * b.length + i];
  for (let k = i; k < eta.length; k += b.length)
    if (eta[k] - LONG_ODDS > base) base = eta[k] - LONG_ODDS;
  return base;
}

/** Writes the slopes, and each row's odds of a miss. Returns the loss that those odds leave out. */
function slopesAt(
  b: Int32Array,
  w: Float64Array,
  eta: Float64Array,
  out: Float64Array,
  misses: Float64Array,
): number {
  let beyond = 0;
  for (let n = b.length, i = 0; i < n; i++) {
    const own = b[i] * n + i;
    const base = baseOf(b, eta, i);
    for (let k = i; k < eta.length; k += n) out[k] = exp(eta[k] - base);
    out[own] = 0;
    let odds = 0;
    for (let k = i; k < eta.length; k += n) odds += out[k];
    out[own] = -odds;
    for (let k = i, scale = w[i] / (1 + odds); k < eta.length; k += n) out[k] *= scale;
    misses[i] = odds;
    beyond += w[i] * (base - eta[own]);
  }
  return beyond;
}

/** The Kullback–Leibler divergence between the probabilities that ty and η give. */
function gapOf(
  b: Int32Array,
  w: Float64Array,
  eta: Float64Array,
  y: Float64Array,
  t: number,
): number {
  const n = b.length;
  const [odds, isOwn] = [new Float64Array(eta.length / n), new Float64Array(eta.length / n)];
  let gap = 0;
  for (let i = 0; i < n; i++) {
    const base = baseOf(b, eta, i);
    let total = 0;
    for (let c = 0; c < odds.length; c++) {
      odds[c] = exp(Math.max(eta[c * n + i] - base, LEAST_LOG));
      total += odds[c];
    }
    isOwn[b[i]] = 1;
    for (let c = 0, scale = w[i] / total; c < odds.length; c++) {
      const claimed = t * y[c * n + i] + isOwn[c] * w[i];
      const beyond = LEAST_LOG + base - eta[c * n + i];
      gap += divergence(claimed, scale * odds[c]) + (beyond > 0 ? claimed * beyond : 0);
    }
    isOwn[b[i]] = 0;
  }
  return gap;
}

/** The slopes of row i are wᵢ(p − e), for any probabilities p and the unit vector e of its class. */
function probabilities(b: Int32Array, w: Float64Array, classes: number): SlopeSet {
  const n = b.length;
  const [row, unitSimplex] = [new Float64Array(classes), simplex()];
  return {
    clip(y): number {
      let moved = 0;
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
          moved += Math.max(-least, others - w[i]) ** 2;
          unitSimplex.prox(row, 1, row);
          row[b[i]] = 0;
          for (let c = 0; c < classes; c++) y[c * n + i] = w[i] * row[c];
          others = w[i] * Math.min(sum(row), 1);
        }
        moved += (y[own] + others) ** 2;
        y[own] = -others;
      }
      return Math.sqrt(moved);
    },
    // Take Σy_c over the rows of class k as the rate from k to c of a Markov chain. Scaling each
    // class's rows by the stationary distribution makes every output add up to 0.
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
        for (let k = i, scale = 1 / w[i]; k < y.length; k += n) p[k] = y[k] * scale;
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
          for (let i = 0, j = c * n, k = d * n; i < n; i++, j++, k++) {
            const other = c !== d ? w[i] * p[k] : c === b[i] ? y[k] : w[i] - y[k];
            entries[i] = Math.abs(p[j] * other);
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
