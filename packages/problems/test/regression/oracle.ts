// The objective of `fit` and its dual, written out from the manual, on the data as given.
import { expect } from "vitest";
import { dot, norm, sum, times, transpose } from "#testing/arithmetic";

const xLogX = (x) => (x > 0 ? x * Math.log(x) : 0);
const softplus = (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

/** For a target b: the loss at η, its conjugate at the slope s, and the range of the slopes. */
const LOSSES = {
  squared: (b) => [(eta) => (eta - b) ** 2 / 2, (s) => (s * s) / 2 + s * b, -Infinity, Infinity],
  huber: (b, { delta }) => [
    (eta) => {
      const r = Math.abs(eta - b);
      return r <= delta ? (r * r) / 2 : delta * (r - delta / 2);
    },
    (s) => (s * s) / 2 + s * b,
    -delta,
    delta,
  ],
  quantile: (b, { quantile: q }) => [
    (eta) => Math.max(q * (b - eta), (q - 1) * (b - eta)),
    (s) => s * b,
    -q,
    1 - q,
  ],
  logistic: (b) => [
    (eta) => softplus(-b * eta),
    (s) => xLogX(-b * s) + xLogX(1 + b * s),
    Math.min(0, -b),
    Math.max(0, -b),
  ],
  hinge: (b) => [(eta) => Math.max(0, 1 - b * eta), (s) => s * b, Math.min(0, -b), Math.max(0, -b)],
  poisson: (b) => [
    (eta) => Math.exp(eta) - b * eta + xLogX(b) - b,
    (s) => xLogX(b + s) - s - xLogX(b),
    -b,
    Infinity,
  ],
};

export const LOSS_NAMES = Object.keys(LOSSES);

export function rowLosses(model, y) {
  const code = (b) => (model.classes ? (b === model.classes[1] ? 1 : -1) : b);
  return Array.from(y, (b) => LOSSES[model.loss](code(b), model));
}

export function summedLoss(model, X, y) {
  const eta = times(X, model.coefficients);
  return sum(rowLosses(model, y).map(([loss], i) => loss(eta[i] + model.intercept)));
}

export function deviationOf(column) {
  const shifted = column.map((entry) => entry - column[0]);
  const mean = sum(shifted) / column.length;
  return norm(shifted.map((entry) => entry - mean)) / Math.sqrt(column.length);
}

/** Expects the model's dual point to be feasible, and returns the objective and the gap. */
export function recheck(model, X, y, options) {
  const { l1Ratio = 1, intercept = true, standardize = true, nonnegative = false } = options;
  const { coefficients: w, dual, lambda } = model;
  const columns = transpose(X);
  const labels = options.groups ?? columns.map((_, j) => j);
  const scales = columns.map((column) => (standardize ? deviationOf(column) : 1));
  const losses = rowLosses(model, y);
  const rounding = (column) => 1e-12 * norm(column) * norm(dual);

  expect(losses.every(([, , low, high], i) => low <= dual[i] && dual[i] <= high)).toBe(true);
  if (intercept) expect(Math.abs(sum(dual))).toBeLessThanOrEqual(rounding(X.map(() => 1)));
  else expect(model.intercept).toBe(0);
  if (nonnegative) expect(Math.min(...w)).toBeGreaterThanOrEqual(0);

  let objective = summedLoss(model, X, y);
  let bound = -sum(losses.map(([, conjugate], i) => conjugate(dual[i])));
  for (const label of new Set(labels)) {
    const group = [...columns.keys()].filter((j) => labels[j] === label);
    const strength = lambda * (options.weights?.[group[0]] ?? 1);
    const [slope, curvature] = [
      strength * l1Ratio * Math.sqrt(group.length),
      strength * (1 - l1Ratio),
    ];
    const size = norm(group.map((j) => scales[j] * w[j]));
    objective += slope * size + (curvature * size * size) / 2;
    const pulls = group.map((j) => {
      const pull = -dot(columns[j], dual);
      const excess = (nonnegative ? pull : Math.abs(pull)) - rounding(columns[j]);
      return excess > 0 ? excess / scales[j] : 0;
    });
    if (curvature > 0) bound -= Math.max(norm(pulls) - slope, 0) ** 2 / (2 * curvature);
    else expect(norm(pulls)).toBeLessThanOrEqual(slope * (1 + 1e-12));
  }
  return { objective, gap: objective - bound };
}

/** Expects "optimal", and that the claim survives being checked from scratch. */
export function expectCertified(model, X, y, options = {}) {
  expect(model.status).toBe("optimal");
  const { objective, gap } = recheck(model, X, y, options);
  const nothing = { ...model, coefficients: X[0].map(() => 0), intercept: 0 };
  const rounding = 1e-12 * (summedLoss(nothing, X, y) + objective);
  expect(Math.abs(model.objective - objective)).toBeLessThanOrEqual(rounding);
  expect(Math.abs(gap)).toBeLessThanOrEqual((options.tolerance ?? 1e-6) * objective + rounding);
  expect(Math.abs(model.gap - gap)).toBeLessThanOrEqual(1e-9 * objective + rounding);
}
