import { l1, simplex, sortedL1, squaredL2, totalVariation1d } from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose, sum } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { basisPursuit, crossValidate, fit, fitPath, lasso, predict } from "../../src/index.js";
import { example } from "./examples.js";
import { expectCertified, LOSS_NAMES } from "./oracle.js";

const ALL = [...LOSS_NAMES, "multinomial"];
const TIGHT = { tolerance: 1e-12 };

it.each(ALL)("with the %s loss, a weight of 2 repeats a row and 0 drops it", (loss) => {
  const { X, y } = example(loss, { rows: 90 });
  const sampleWeights = y.map((_, i) => i % 3);
  const repeat = (rows) => rows.flatMap((row, i) => Array(sampleWeights[i]).fill(row));
  const spoiled = X.map((row, i) => (i % 3 ? row : row.map(() => 1e30)));
  const options = { loss, lambdaRatio: 0.1, ...TIGHT };
  const [weighted, repeated] = [
    fit(spoiled, y, { ...options, sampleWeights }),
    fit(repeat(X), repeat(y), options),
  ];
  const figures = (m) => [m.objective, m.lambdaMax, m.explained, m.delta ?? 0, ...m.deviations];
  expect(weighted.status).toBe("optimal");
  expectClose(
    figures(weighted),
    figures(repeated),
    loss === "hinge" || loss === "quantile" ? 1e-3 : 1e-8,
  );
});

it.each(["logistic", "hinge", "multinomial"])("balances the classes of the %s loss", (loss) => {
  const { X, y } = example(loss);
  const each = y.length / new Set(y).size;
  const sampleWeights = y.map((label) => each / y.filter((other) => other === label).length);
  expectCertified(fit(X, y, { loss, lambda: 1, balanceClasses: true }), X, y, { sampleWeights });
});

it("fits rates from counts and exposures, and predicts with an offset", () => {
  const [X, counts, exposures] = [
    [[0], [0], [1], [1]],
    [3, 5, 30, 2],
    [10, 30, 50, 14],
  ];
  const model = fit(X, counts, {
    loss: "poisson",
    lambda: 0,
    offset: exposures.map(Math.log),
    ...TIGHT,
  });
  expectClose([model.intercept, model.coefficients[0]], [Math.log(0.2), Math.log(2.5)], 1e-6);
  expectClose(predict(model, [[1]], { offset: [Math.log(8)] }), [4], 1e-6);
});

it.each(["gamma", "tweedie"])("%s predicts the mean of each level", (loss) => {
  const model = fit([[0], [0], [1], [1]], [1, 5, 10, 30], { loss, lambda: 0, ...TIGHT });
  expectClose(predict(model, [[0], [1]]), [3, 20], 1e-6);
});

describe("the multinomial loss", () => {
  const loss = "multinomial";

  it("predicts the shares of the classes at each level, also from JSON", () => {
    const y = [1, 1, 4, 9, 1, 4, 9, 9, 9];
    const model = fit(
      y.map((_, i) => [Number(i > 3)]),
      y,
      { loss, lambda: 0, ...TIGHT },
    );
    const saved = JSON.parse(JSON.stringify({ ...model, coefficients: [...model.coefficients] }));
    expectClose(
      predict(saved, [[0], [1]], { type: "probability" }),
      [0.5, 0.25, 0.25, 0.2, 0.2, 0.6],
      1e-6,
    );
    expect([...predict(saved, [[0], [1]])]).toEqual([1, 9]);
    expectClose([sum(model.intercepts)], [0]);
  });

  it("is the logistic loss for two classes", () => {
    const { X, y } = example("logistic");
    const [one, two] = ["logistic", loss].map((loss) => fit(X, y, { loss, lambda: 2, ...TIGHT }));
    expectClose([two.objective, two.lambdaMax], [one.objective, one.lambdaMax], 1e-10);
  });

  it("keeps or drops a column for all classes together, if asked", () => {
    const { X, y } = example(loss);
    const { coefficients: w } = fit(X, y, { loss, lambdaRatio: 0.4, groupClasses: true });
    expect(new Set(X[0].map((_, j) => [0, 8, 16].filter((c) => w[c + j] !== 0).length))).toEqual(
      new Set([0, 3]),
    );
  });

  it("refuses separated classes with no penalty, and ends their path early", () => {
    const X = Array.from({ length: 30 }, (_, i) => [i + 5 * Math.floor(i / 10), Math.sin(i)]);
    const y = X.map((_, i) => Math.floor(i / 10));
    expect(() => fit(X, y, { loss, lambda: 0 })).toThrow(/separate the classes/);
    expect(crossValidate(X, y, { loss })).toMatchObject({ status: "optimal", accuracy: 1 });
  });

  it("cross-validates a class that has one row", () => {
    const { X, y } = example(loss);
    y[7] = 3;
    const { status, heldOut, meanLoss } = crossValidate(X, y, { loss, lambdaCount: 5 });
    expect([status, heldOut[4 * 7 + 1], meanLoss.every(Number.isFinite)]).toEqual([
      "optimal",
      -Infinity,
      true,
    ]);
  });
});

it.each([
  [200, 2],
  [100, 150],
])("takes Huber's δ from the residuals of %i rows and %i columns", (rows, columns) => {
  const random = seeded(4);
  const X = random.matrix(rows, columns);
  const y = X.map((row, i) => 100 * row[0] + random.normal() + (i % 20 ? 0 : 300));
  const { delta, coefficients } = fit(X, y, { loss: "huber", lambdaRatio: 0.3 });
  expect(Math.abs(Math.log(delta / 1.345))).toBeLessThan(0.5);
  expect(Math.abs(coefficients[0] - 100)).toBeLessThan(1);
});

describe("a penalty of the user's", () => {
  const identity = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const plain = { lambda: 1, intercept: false, standardize: false, tolerance: 1e-11 };
  const bare = { value: l1().value, prox: l1().prox };

  it.each([
    ["SLOPE", sortedL1([3, 1, 1]), [1.5, -1.5, 0], "gap"],
    ["a seminorm", totalVariation1d(1), [2, -2, -0.5]],
    ["a set", simplex(), [1, 0, 0]],
    ["only a value and a prox", bare, [2, -3, 0]],
  ])("may be %s", (_, penalty, expected, certificate) => {
    const model = fit(identity, [3, -4, 0.5], { ...plain, penalty });
    expect(model).toMatchObject({ status: "optimal", ...(certificate && { certificate }) });
    expectClose(model.coefficients, expected, 1e-5);
  });

  it.each(ALL)("gives the %s fit of the same penalty built in", (loss) => {
    const { X, y } = example(loss);
    for (const [penalty, l1Ratio] of [
      [l1(), 1],
      [squaredL2(), 0],
    ]) {
      const [own, usual] = [{ penalty }, { l1Ratio }].map((terms) =>
        fit(X, y, { loss, lambda: 2, ...terms }),
      );
      expect(own).toMatchObject({ status: "optimal", certificate: "gap", solvedBy: "iteration" });
      expectClose([own.objective / usual.objective], [1], 2e-6);
      if (loss !== "hinge" && loss !== "quantile")
        expectClose([own.lambdaMax / usual.lambdaMax], [1], 1e-4);
    }
  });

  it("is cross-validated from its own λ_max", () => {
    const { X, y } = example("squared");
    const penalty = sortedL1([8, 7, 6, 5, 4, 3, 2, 1]);
    const { status, models, explained } = crossValidate(X, y, { penalty, lambdaCount: 10 });
    expect([status, models[0].nonzeros, models[1].nonzeros > 0]).toEqual(["optimal", 0, true]);
    expect(explained).toBeGreaterThan(crossValidate(X, y).explained - 0.1);
  });
});

it.each(ALL)("callbacks that do nothing change no bit of a %s search", (loss) => {
  const { X, y } = example(loss);
  const options = { loss, lambdaCount: 4, minLambdaRatio: 0.1, folds: 2 };
  const [alone, watched] = [{}, { stop: () => false, onProgress() {}, onFit() {} }].map(
    (callbacks) =>
      JSON.stringify(crossValidate(X, y, { ...options, ...callbacks }), (key, v) =>
        key === "seconds" ? 0 : v,
      ),
  );
  expect(watched).toBe(alone);
});

it("says what did the work", () => {
  const { X, y } = example("squared");
  const by = (options) => fit(X, y, { lambdaRatio: 0.1, ...options }).solvedBy;
  expect([by({}), by({ method: "grpda-l" }), by({ lambdaRatio: 1 })]).toEqual([
    "polishing",
    "iteration",
    "start",
  ]);
  expect(by({ loss: "quantile", l1Ratio: 0 })).toBe("iteration");
  expect(fitPath(X, y)).toMatchObject({ solvedBy: "polishing", iterations: 0 });
  expect(crossValidate(X, y).model.solvedBy).toBe("polishing");
  const lassos = [{}, { polish: false }, { lambda: 1e9 }].map(
    (o) => lasso(X, y, { lambda: 1, ...o }).solvedBy,
  );
  expect(lassos).toEqual(["polishing", "iteration", "start"]);
  const K = seeded(1).matrix(20, 50);
  const pursuits = ["auto", "grpda-l"].map(
    (method) =>
      basisPursuit(
        K,
        K.map((row) => row[3]),
        { method },
      ).solvedBy,
  );
  expect(pursuits).toEqual(["polishing", "iteration"]);
});
