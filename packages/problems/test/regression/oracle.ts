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
  gamma: (b) => [
    (eta) => b * Math.exp(-eta) + eta - Math.log(b) - 1,
    (s) => xLogX(1 - s) + s + s * Math.log(b),
    -Infinity,
    1,
  ],
  tweedie(b, { power: p }) {
    const loss = (eta) =>
      b ** (2 - p) / ((1 - p) * (2 - p)) -
      (b * Math.exp((1 - p) * eta)) / (1 - p) +
      Math.exp((2 - p) * eta) / (2 - p);
    const conjugate = (s) => {
      let [low, high] = [-700, 700];
      while (high - low > 1e-10) {
        const eta = (low + high) / 2;
        if (Math.exp((2 - p) * eta) - b * Math.exp((1 - p) * eta) > s) high = eta;
        else low = eta;
      }
      return s * low - loss(low);
    };
    return [loss, conjugate, b > 0 ? -Infinity : 0, Infinity];
  },
};

/** Those with one predictor a row. */
export const LOSS_NAMES = Object.keys(LOSSES);

/** For each row, as functions of its predictors and slopes: the loss, its conjugate, and its domain. */
export function rowLosses(model, y) {
  const { classes, labels } = model;
  return Array.from(y, (b) => {
    if (labels) {
      const chances = (s) => s.map((slope, c) => slope + Number(labels[c] === b));
      return [
        (eta) => Math.log(sum(eta.map((v) => Math.exp(v - eta[labels.indexOf(b)])))),
        (s) => sum(chances(s).map(xLogX)),
        (s) => Math.abs(sum(s)) < 1e-14 && Math.min(...chances(s)) > -1e-15,
      ];
    }
    const [loss, conjugate, low, high] = LOSSES[model.loss](
      classes ? (b === classes[1] ? 1 : -1) : b,
      model,
    );
    const slack = 1 + 4 * Number.EPSILON;
    return [
      ([eta]) => loss(eta),
      ([s]) => conjugate(s),
      ([s]) => low * slack <= s && s <= high * slack,
    ];
  });
}

const blocksOf = (v, size) =>
  Array.from({ length: v.length / size }, (_, c) => Array.from(v).slice(c * size, (c + 1) * size));

export function summedLoss(model, X, y, { sampleWeights, offset } = {}) {
  const { coefficients, intercept, intercepts = [intercept] } = model;
  const etas = blocksOf(coefficients, X[0].length).map((w) => times(X, w));
  const at = (i) => etas.map((eta, c) => eta[i] + intercepts[c] + (offset?.[i] ?? 0));
  return sum(
    rowLosses(model, y).map(
      ([loss], i) => (sampleWeights?.[i] ?? 1) && (sampleWeights?.[i] ?? 1) * loss(at(i)),
    ),
  );
}

export function deviationOf(column, given) {
  const weights = given?.length ? given : column.map(() => 1);
  const shifted = column.map((entry) => entry - column[0]);
  const mean = dot(weights, shifted) / sum(weights);
  return Math.sqrt(
    dot(
      weights,
      shifted.map((entry) => (entry - mean) ** 2),
    ) / sum(weights),
  );
}

/** Expects the model's dual point to be feasible, and returns the objective and the gap. */
export function recheck(model, X, y, options) {
  const { l1Ratio = 1, intercept = true, standardize = true, nonnegative = false } = options;
  const { sampleWeights = X.map(() => 1), offset } = options;
  const { lambda } = model;
  const columns = transpose(X);
  const [ws, duals] = [
    blocksOf(model.coefficients, columns.length),
    blocksOf(model.dual, X.length),
  ];
  const labels = options.groups ?? columns.map((_, j) => j);
  const scales = columns.map((column) => (standardize ? deviationOf(column, sampleWeights) : 1));
  const rounding = (column) => 1e-12 * norm(column) * norm(model.dual);

  for (const dual of duals) {
    if (intercept) expect(Math.abs(sum(dual))).toBeLessThanOrEqual(rounding(X.map(() => 1)));
    else expect(model.intercept).toBe(0);
  }
  if (nonnegative) expect(Math.min(...model.coefficients)).toBeGreaterThanOrEqual(0);

  let objective = summedLoss(model, X, y, options);
  let bound = 0;
  const strays = [];
  for (const [i, [, conjugate, contains]] of rowLosses(model, y).entries()) {
    const slopes = duals.map((dual) => dual[i] && dual[i] / sampleWeights[i]);
    if (!(sampleWeights[i] > 0 ? contains(slopes) : norm(slopes) === 0)) strays.push(i);
    if (sampleWeights[i] > 0)
      bound += duals[0][i] * (offset?.[i] ?? 0) - sampleWeights[i] * conjugate(slopes);
  }
  expect(strays).toEqual([]);
  const spans = options.groupClasses ? [[...ws.keys()]] : ws.map((_, c) => [c]);
  for (const [label, span] of [...new Set(labels)].flatMap((label) =>
    spans.map((span) => [label, span]),
  )) {
    const group = [...columns.keys()].filter((j) => labels[j] === label);
    const strength = lambda * (options.weights?.[group[0]] ?? 1);
    const [slope, curvature] = [
      strength * l1Ratio * Math.sqrt(group.length),
      strength * (1 - l1Ratio),
    ];
    const members = span.flatMap((c) => group.map((j) => [c, j]));
    const size = norm(members.map(([c, j]) => scales[j] * ws[c][j]));
    objective += slope * size + (curvature * size * size) / 2;
    const pulls = members.map(([c, j]) => {
      const pull = -dot(columns[j], duals[c]);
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
  const nothing = { ...model, coefficients: model.coefficients.map(() => 0), intercept: 0 };
  const rounding = 1e-12 * (summedLoss(nothing, X, y, options) + objective);
  expect(Math.abs(model.objective - objective)).toBeLessThanOrEqual(rounding);
  expect(Math.abs(gap)).toBeLessThanOrEqual((options.tolerance ?? 1e-6) * objective + rounding);
  expect(Math.abs(model.gap - gap)).toBeLessThanOrEqual(1e-9 * objective + rounding);
}
