import { dense, sparse } from "@grpda/linalg";
import { afterEach, expect, it, vi } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { crossValidate, fit, fitPath, predict } from "../../src/index.js";
import { Engine } from "../../src/regression/engine/engine.js";
import { example, triplets } from "./examples.js";
import { expectCertified } from "./oracle.js";

const scattered = (k) => ((Math.sin(k + 1) * 43758.5453) % 1) / 2;

afterEach(() => vi.restoreAllMocks());

/** The mean held-out loss at λ, from one plain fit for each fold. */
function heldOutLoss(X, y, folds, lambda, options) {
  let total = 0;
  for (const fold of new Set(folds)) {
    const isKept = (_, i) => folds[i] !== fold;
    const [rows, targets] = [X.filter(isKept), y.filter(isKept)];
    const share = rows.length / X.length;
    const model = fit(rows, targets, { ...options, lambda: lambda * share });
    const predictions = predict(model, X);
    for (const i of y.keys()) if (folds[i] === fold) total += (predictions[i] - y[i]) ** 2 / 2;
  }
  return total / y.length;
}

it.each([{}, { l1Ratio: 0.5, intercept: false }, { nonnegative: true, standardize: false }])(
  "condenses tall data without changing a fit, with %j",
  (settings) => {
    const X = Array.from({ length: 22_000 }, (_, i) => {
      const row = Array.from({ length: 21 }, (_, j) => (j + 1) * scattered(21 * i + j) + j);
      return [...row, 0.1, row[0] + 3 * row[1], Number(i === 7)];
    });
    const y = X.map((row, i) => 5 + 2 * row[0] - row[3] + 0.01 * row[9] + scattered(-i - 2));
    const options = { ...settings, tolerance: 1e-10 };
    const grid = { lambdaCount: 3, minLambdaRatio: 0.01, folds: 3, searchTolerance: 1e-10 };
    const rowsSeen = vi.spyOn(Engine.prototype, "solve");
    const { status, lambdas, meanLoss, folds, models } = crossValidate(X, y, {
      ...options,
      ...grid,
    });
    expect(rowsSeen.mock.contexts.at(-2).design.rows).toBeLessThan(60);
    expect(status).toBe("optimal");
    expectClose([meanLoss[2] / heldOutLoss(X, y, folds, lambdas[2], options)], [1], 1e-6);
    const { objective } = fit(X, y, { ...options, lambda: lambdas[2] });
    expectClose([models[2].objective / objective], [1], 1e-9);
  },
);

it("lets many sparse folds take turns, with their rows in place", () => {
  const X = Array.from({ length: 110 }, (_, i) =>
    Array.from({ length: 2001 }, (_, j) => ((i + j) % 97 === 0 ? 0 : scattered(2001 * i + j))),
  );
  const y = X.map((row, i) => 3 * row[0] - 2 * row[5] + scattered(-i - 2) / 10);
  const options = { tolerance: 1e-10 };
  const grid = { lambdas: [2], folds: 40, searchTolerance: 1e-10 };
  const { lambdas, meanLoss, folds } = crossValidate(sparse(triplets(X)), y, {
    ...options,
    ...grid,
  });
  expectClose([meanLoss[0] / heldOutLoss(X, y, folds, lambdas[0], options)], [1], 1e-6);
});

it.each([{}, { loss: "huber", l1Ratio: 0.5 }])("passes over empty columns, with %j", (options) => {
  const { X, y } = example("squared", { rows: 12, columns: 4 });
  const entries = triplets(X);
  const columnIndices = entries.columnIndices.map((j) => 100 * j + 7);
  const wide = sparse({ ...entries, columns: 400, columnIndices });
  const spread = (v) => Array.from({ length: 400 }, (_, j) => v[(j - 7) / 100] ?? 0);
  const weights = [1, 2, 0.5, 1];
  const common = { ...options, tolerance: 1e-12 };
  const narrow = fit(X, y, { ...common, weights, lambda: 1 });
  const given = { ...common, weights: spread(weights) };
  const path = fitPath(wide, y, { ...given, lambdas: [2, 1] });
  const search = crossValidate(wide, y, { ...given, lambdas: [1], searchTolerance: 1e-12 });
  const warm = fit(wide, y, { ...given, lambda: 1, x0: spread(narrow.coefficients) });
  for (const model of [path.models[1], search.model, search.models[0], warm]) {
    expectClose(model.coefficients, spread(narrow.coefficients), 1e-4);
  }
  for (const { deviations } of [path, search.model, warm]) {
    expectClose(deviations, spread(narrow.deviations));
  }
});

it.each([
  ["quantile", {}, 600],
  ["hinge", { l1Ratio: 0, tolerance: 1e-3 }, 100],
  ["logistic", { l1Ratio: 0 }, 30],
  ["multinomial", {}, 40],
])("polishes a tall %s fit with %j from the start", (loss, settings, products) => {
  const { X, y } = example(loss, { rows: 6000, columns: 22 });
  const options = { loss, lambda: 20, ...settings };
  const model = fit(X, y, options);
  expectCertified(model, X, y, options);
  expect(model.solvedBy).toBe("polishing");
  expect(model.products).toBeLessThan(products);
});

it("leaves the caller's operator usable", () => {
  const { X, y } = example("squared");
  const K = dense(X);
  crossValidate(K, y, { lambdaCount: 3, threads: 2 });
  expect(fit(K, y, { lambda: 1 }).coefficients).toEqual(fit(X, y, { lambda: 1 }).coefficients);
});

it.each([
  ["well", 0],
  ["ill", 0.98],
])("certifies a sparse path of many nonzeros that is %s conditioned", (_, likeness) => {
  const X = Array.from({ length: 700 }, (_, i) =>
    Array.from({ length: 500 }, (_, j) => {
      const pair = 250 * i + (j >> 1);
      const value = likeness * scattered(-pair - 2) + (1 - likeness) * scattered(500 * i + j);
      return Math.abs(scattered(7 * pair + 0.5)) < 0.02 ? value : 0;
    }),
  );
  const y = X.map((_, i) => scattered(i + 0.25));
  const options = { tolerance: 1e-9, minLambdaRatio: 1e-5, lambdaCount: 4 };
  const { status, models, iterations } = fitPath(sparse(triplets(X)), y, options);
  expect([status, models[2].nonzeros >= 400]).toEqual(["optimal", true]);
  expect(iterations).toBeLessThan(6000);
  const { objective } = fit(X, y, { lambda: models[3].lambda, tolerance: 1e-9 });
  expectClose([models[3].objective / objective], [1], 1e-8);
});
