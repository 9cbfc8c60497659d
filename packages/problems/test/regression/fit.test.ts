import { describe, expect, it } from "vitest";
import { expectClose, times, transpose } from "#testing/arithmetic";
import { fit } from "../../src/index.js";
import { example, triplets } from "./examples.js";
import { deviationOf, expectCertified, LOSS_NAMES, summedLoss } from "./oracle.js";

const TIGHT = { lambdaRatio: 0.1, tolerance: 1e-12, maxIterations: 1000 };

describe("closed forms", () => {
  const X = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const plain = { intercept: false, standardize: false, tolerance: 1e-12 };

  it.each([
    [{ lambda: 1 }, [2, -3, 0]],
    [{ lambda: 1, l1Ratio: 0 }, [1.5, -2, 0.25]],
    [{ lambda: 2, l1Ratio: 0.5 }, [1, -1.5, 0]],
    [{ lambda: 1, weights: [2, 1, 0] }, [1, -3, 0.5]],
    [{ lambda: 1, nonnegative: true }, [2, 0, 0]],
    [{ lambda: Math.SQRT1_2, groups: ["a", "a", "b"] }, [2.4, -3.2, 0]],
    [{ lambda: 0.25, loss: "quantile" }, [3, -4, 0.5]],
    [{ lambda: 0.25, loss: "quantile", quantile: 0.9 }, [3, 0, 0.5]],
  ])("%j", (options, expected) => {
    const model = fit(X, [3, -4, 0.5], { ...plain, ...options });
    expect(model.status).toBe("optimal");
    expectClose(model.coefficients, expected, 1e-5);
  });

  it.each([
    [{ loss: "squared" }, [1, 2, 3, 4, 20], 6],
    [{ loss: "huber", delta: 3 }, [1, 2, 3, 4, 20], 3.25],
    [{ loss: "quantile", quantile: 0.7 }, [1, 2, 3, 4, 20], 4],
    [{ loss: "poisson" }, [1, 2, 3, 4, 20], Math.log(6)],
    [{ loss: "logistic" }, [0, 1, 1, 1, 1], Math.log(4)],
    [{ loss: "hinge" }, [0, 1, 1, 1, 1], 1],
  ])("the intercept alone for %j", (options, y, intercept) => {
    const model = fit(
      y.map(() => [0.1, 0]),
      y,
      { ...options, lambda: 1 },
    );
    expect(model).toMatchObject({ status: "optimal", nonzeros: 0, lambdaMax: 0 });
    expectClose([model.intercept, model.explained], [intercept, 0]);
  });
});

describe.each(LOSS_NAMES)("the %s loss", (loss) => {
  const { X, y } = example(loss);
  const base = () => fit(X, y, { loss, ...TIGHT });

  it.each([
    {},
    { l1Ratio: 0.3 },
    { weights: [0, 1, 2, 1, 1, 1, 1, 1] },
    { groups: [0, 1, 0, 1, 2, 2, 2, 3], standardize: false },
    { nonnegative: true, intercept: false },
  ])("has the least lambdaMax that zeroes the model, with %j", (penalty) => {
    // Rounding ties many rows, which leaves a piecewise linear loss a choice of slopes.
    const at = (lambdaRatio) =>
      fit(X, y.map(Math.round), { loss, ...penalty, lambdaRatio, tolerance: 1e-8 });
    const free = penalty.weights ? 1 : 0;
    const [top, below] = [at(1), at(0.97)];
    expect([top.status, below.status]).toEqual(["optimal", "optimal"]);
    expect(Array.from(top.coefficients.slice(free))).toEqual(Array(8 - free).fill(0));
    expect(below.objective).toBeLessThan(top.objective * (1 - 1e-8));
  });

  it("starts ridge where it explains a thousandth", () => {
    const { explained } = fit(X, y, { loss, l1Ratio: 0, lambdaRatio: 1, tolerance: 1e-8 });
    expect(explained).toBeGreaterThan(1e-4);
    expect(explained).toBeLessThan(1.001e-3);
  });

  it("follows the units and origins of the columns", () => {
    const units = [1e-40, 1e40, -1, 1e-6, 1e6, 1, 1, 1];
    const moved = X.map((row) => row.map((entry, j) => (entry + 1e4) * units[j]));
    const { coefficients } = fit(moved, y, { loss, ...TIGHT });
    expectClose(
      coefficients.map((w, j) => w * units[j]),
      base().coefficients,
      1e-5,
    );
  });

  it("describes its model", () => {
    const model = base();
    const nothing = fit(X, y, { loss, lambdaRatio: 1 });
    expectClose([model.explained], [1 - summedLoss(model, X, y) / nothing.objective]);
    expectClose(model.deviations, transpose(X).map(deviationOf));
    expect(model.nonzeros).toBe(model.coefficients.filter((w) => w !== 0).length);
    expect(model.lambda).toBe(0.1 * model.lambdaMax);
    expect(Math.max(model.primalResidual, model.dualResidual)).toBeLessThan(1e-5);
  });

  it("needs no iteration from its own answer, and changes no input", () => {
    const { coefficients, dual, objective } = base();
    const inputs = [X, y, coefficients, dual];
    const before = structuredClone(inputs);
    const again = fit(X, y, { loss, lambdaRatio: 0.1, x0: coefficients, y0: dual });
    expect(again).toMatchObject({ status: "optimal", iterations: 0 });
    expect(again.objective).toBeCloseTo(objective, 4);
    expect(inputs).toEqual(before);
  });
});

describe("targets", () => {
  it.each(["squared", "huber", "quantile"])("%s follows the units and origin of y", (loss) => {
    const { X, y } = example(loss);
    const { coefficients } = fit(X, y, { loss, ...TIGHT });
    for (const unit of [1e-60, 1e60]) {
      const model = fit(
        X,
        y.map((value) => (value + 1e6) * unit),
        { loss, ...TIGHT },
      );
      expect(model.status).toBe("optimal");
      expectClose(
        model.coefficients.map((w) => w / unit),
        coefficients,
        1e-5,
      );
    }
  });

  it.each(["logistic", "hinge"])("%s takes any two labels", (loss) => {
    const { X, y } = example(loss);
    const { coefficients } = fit(X, y, { loss, ...TIGHT });
    for (const classes of [
      [-1, 1],
      [2, 4],
    ]) {
      const model = fit(
        X,
        y.map((label) => classes[label]),
        { loss, ...TIGHT },
      );
      expect(model).toMatchObject({ classes, coefficients });
    }
  });

  it.each(["squared", "huber", "quantile", "poisson"])(
    "%s fits a constant by the intercept",
    (loss) => {
      const { X } = example(loss);
      for (const [value, l1Ratio] of [
        [0.1, 1],
        [3, 0],
      ]) {
        const model = fit(
          X,
          X.map(() => value),
          { loss, l1Ratio, lambdaRatio: 0.1 },
        );
        expect(model).toMatchObject({ status: "optimal", nonzeros: 0, explained: 0 });
        expect(model.intercept).toBeCloseTo(loss === "poisson" ? Math.log(value) : value, 14);
      }
    },
  );

  it("keeps its digits with counts in the billions", () => {
    const { X, y } = example("poisson");
    const { objective } = fit(X, y, { loss: "poisson", ...TIGHT });
    const model = fit(
      X,
      y.map((count) => 1e9 * count),
      { loss: "poisson", ...TIGHT },
    );
    expect(model.objective / 1e9).toBeCloseTo(objective, 9);
  });

  it("fits separable classes, unless nothing bounds the logistic coefficients", () => {
    const { X } = example("logistic");
    const y = X.map((row) => Number(row[0] > 0));
    expectCertified(fit(X, y, { loss: "logistic", lambdaRatio: 1e-5 }), X, y);
    expectCertified(fit(X, y, { loss: "hinge", lambda: 0 }), X, y);
    expect(() => fit(X, y, { loss: "logistic", lambda: 0 })).toThrow(/separate.*lambda above 0/);
    const weights = X[0].map((_, j) => j);
    expect(() => fit(X, y, { loss: "logistic", lambda: 1, weights })).toThrow(
      /unpenalised columns separate/,
    );
  });
});

describe("columns", () => {
  it("lets a constant column stand in for the intercept", () => {
    const { X, y } = example("logistic");
    const options = { loss: "logistic", lambda: 1, tolerance: 1e-12 };
    const { coefficients, intercept } = fit(X, y, options);
    const own = fit(
      X.map((row) => [2, ...row]),
      y,
      { ...options, intercept: false },
    );
    expectClose(own.coefficients, [intercept / 2, ...coefficients], 1e-5);
  });

  it.each(["squared", "quantile", "hinge"])(
    "%s interpolates with more columns than rows",
    (loss) => {
      const { X, y } = example(loss, { rows: 15, columns: 40 });
      const model = fit(X, y, { loss, lambda: 0 });
      expectCertified(model, X, y);
      expect(model.explained).toBeCloseTo(1, 10);
    },
  );

  it("keeps sparse data sparse: dense, these would take 80 GB", () => {
    const size = 100_000;
    const rowIndices = Array.from({ length: 2 * size }, (_, k) => k >> 1);
    const columnIndices = rowIndices.map((i, k) => (k % 2 ? i : i % 2));
    const X = {
      rows: size,
      columns: size,
      rowIndices,
      columnIndices,
      values: rowIndices.map(() => 1),
    };
    const y = Array.from({ length: size }, (_, i) => i % 2);
    const model = fit(X, y, { lambdaRatio: 0.5, l1Ratio: 0.5 });
    expect(model).toMatchObject({ status: "optimal", nonzeros: 2 });
  });

  it("takes an operator as it takes a matrix", () => {
    const { X, y } = example("huber", { density: 0.3 });
    const by = (rows) => (v, out) => out.set(times(rows, v));
    const operator = { rows: 60, columns: 8, apply: by(X), applyAdjoint: by(transpose(X)) };
    const [first, ...others] = [X, triplets(X), operator].map((form) =>
      fit(form, y, { loss: "huber", ...TIGHT }),
    );
    for (const other of others) expectClose(other.coefficients, first.coefficients, 1e-6);
  });
});

it.each([
  { loss: "quantile", quantile: 0.25 },
  { loss: "huber", delta: 0.5 },
])("a far target has the pull of a near one, on the intercept too, with %j", (settings) => {
  const X = Array.from({ length: 15 }, (_, i) => [i]);
  const [near, far] = [100, 1e30].map((outlier) => {
    const y = X.map(([i]) => (i === 3 ? outlier : i + 2 * Math.sin(i * i) ** 3));
    return fit(X, y, { ...settings, lambda: 0.1, tolerance: 1e-12 });
  });
  expectClose([far.intercept, ...far.coefficients], [near.intercept, ...near.coefficients], 1e-5);
});
