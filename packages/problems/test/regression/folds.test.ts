import { Limits } from "@grpda/core/internal";
import { expect, it, vi } from "vitest";
import { expectClose, sum } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { crossValidate, fit, predict } from "../../src/index.js";
import { withTask } from "../../src/regression/data/task.js";
import { Regression } from "../../src/regression/regression.js";
import { FoldPath } from "../../src/regression/validation/fold-path.js";
import { example } from "./examples.js";
import { summedLoss } from "./oracle.js";

it.each([
  ["poisson", {}],
  ["logistic", { forward: true }],
  ["squared", { prepare: true }],
])(
  "scores %s with weights, an offset and %j as fits by hand would",
  (loss, { forward, prepare }) => {
    const { X, y } = example(loss, { rows: 80 });
    const [sampleWeights, offset] = [y.map((_, i) => i % 4), y.map((_, i) => Math.sin(i) / 2)];
    // Every fifth entry of the first column is a gap, filled with a value that depends on the rows.
    const filled = (rows) =>
      X.map((row, i) => (prepare && i % 5 === 0 ? [sum(rows) / 1e4, ...row.slice(1)] : row));
    const options = {
      lambdas: [3],
      folds: 3,
      searchTolerance: 1e-12,
      forward,
      prepare: prepare && filled,
    };
    const { folds, heldOut, meanLoss } = crossValidate(X, y, {
      loss,
      sampleWeights,
      offset,
      ...options,
    });
    const expected = y.map(() => Number.NaN);
    let [total, weight] = [0, 0];
    for (const fold of forward ? [1, 2, 3] : [0, 1, 2]) {
      const only = (holds) => sampleWeights.map((w, i) => (holds(folds[i]) ? w : 0));
      const [training, scored] = [
        only((k) => (forward ? k < fold : k !== fold)),
        only((k) => k === fold),
      ];
      const own = filled([...y.keys()].filter((i) => training[i] > 0));
      const lambda = (3 * sum(training)) / sum(sampleWeights);
      const model = fit(own, y, {
        loss,
        lambda,
        sampleWeights: training,
        offset,
        tolerance: 1e-12,
      });
      for (const [i, eta] of predict(model, own, { type: "linear", offset }).entries())
        if (scored[i]) expected[i] = eta;
      total += summedLoss(model, own, y, { sampleWeights: scored, offset });
      weight += sum(scored);
    }
    const marked = (v) => Array.from(v, (eta) => (Number.isNaN(eta) ? 1e9 : eta));
    expectClose(marked(heldOut), marked(expected), 1e-6);
    expectClose(meanLoss, [total / weight], 1e-6);
    if (forward) expect([...folds]).toEqual(y.map((_, i) => Math.floor(i / 20)));
  },
);

it("keeps each group in one fold, and the folds about even", () => {
  const { X, y } = example("squared");
  const foldGroups = y.map((_, i) => `site ${Math.floor(Math.sqrt(2 * i))}`);
  for (const forward of [false, true]) {
    const { folds } = crossValidate(X, y, { foldGroups, folds: 3, forward, lambdaCount: 2 });
    expect(new Set(foldGroups.map((group, i) => group + folds[i] / 10)).size).toBe(
      new Set(foldGroups).size,
    );
    if (forward) expect(folds).toEqual(folds.slice().sort());
    else
      for (const k of [0, 1, 2])
        expect(Math.abs(folds.filter((fold) => fold === k).length - 20)).toBeLessThan(2);
  }
});

it.each(["logistic", "hinge"])("reports the held-out accuracy and AUC of the %s loss", (loss) => {
  const { X, y } = example(loss);
  const w = y.map((_, i) => 1 + (i % 3));
  const rounded = X.map((row) => [Math.round(9 * row[0])]);
  const { heldOut, accuracy, auc } = crossValidate(rounded, y, {
    loss,
    sampleWeights: w,
    balanceClasses: true,
    lambdas: [1],
  });
  const pairs = y.flatMap((a, i) =>
    y.flatMap((b, j) => (a > b ? [[w[i] * w[j], Math.sign(heldOut[i] - heldOut[j])]] : [])),
  );
  const area =
    sum(pairs.map(([weight, order]) => (weight * (order + 1)) / 2)) /
    sum(pairs.map(([weight]) => weight));
  expectClose(
    [accuracy, auc],
    [sum(w.filter((_, i) => heldOut[i] > 0 === y[i] > 0)) / sum(w), area],
  );
});

it.each([1e-3, 1e-5])(
  "goes on to find a difference of %d between two columns, unless the grid is given",
  (share) => {
    const random = seeded(6);
    const X = random.matrix(80, 2).map(([start, use]) => [start / share, start / share + use]);
    const y = X.map(([start, end]) => 2 * (end - start) + 0.02 * random.normal());
    const { model, isStillFalling } = crossValidate(X, y);
    expectClose(model.coefficients, [-2, 2], 0.01);
    expect(isStillFalling).toBe(false);
    expect(crossValidate(X, y, { lambdaCount: 20 }).lambdas.length).toBeLessThanOrEqual(20);
  },
);

it("says when a grid that was given ends too soon, and ends on an exact fit", () => {
  const { X } = example("squared");
  const y = X.map((row) => row[0] + row[1]);
  expect(crossValidate(X, y, { minLambdaRatio: 0.1 }).isStillFalling).toBe(true);
  const { status, explained, isStillFalling } = crossValidate(X, y);
  expect([status, isStillFalling, explained > 1 - 1e-9]).toEqual(["optimal", false, true]);
});

it.each([
  ["logistic", 1],
  ["poisson", 0.5],
  ["quantile", 1],
])("mixes %s fits only where the mix is within the tolerance", (loss, l1Ratio) => {
  const { X, y } = example(loss, { rows: 300 });
  const options = { loss, l1Ratio, standardize: false };
  const { lambdaMax } = fit(X, y, { ...options, lambdaRatio: 1 });
  const lambdas = Array.from({ length: 40 }, (_, k) => lambdaMax * 0.8 ** k);
  withTask(X, y, options, [], (task) => {
    const regression = new Regression(task, new Limits({}));
    const [path, solves] = [new FoldPath(regression, 1), vi.spyOn(regression, "solve")];
    for (const [k, lambda] of lambdas.entries()) {
      const best = fit(X, y, { ...options, lambda, tolerance: 1e-10 });
      const model = regression.linearModel(path.next(lambdas.slice(k), { tolerance: 1e-3 }).z);
      const penalty = sum(
        model.coefficients.map((w) => l1Ratio * Math.abs(w) + ((1 - l1Ratio) * w * w) / 2),
      );
      const objective = summedLoss({ ...best, ...model }, X, y) + lambda * penalty;
      expect(objective / best.objective).toBeLessThan(1 + 1e-3);
      expect(objective / best.objective).toBeGreaterThan(1 - 1e-9);
    }
    expect(solves.mock.calls.length).toBeLessThan(lambdas.length);
  });
});
