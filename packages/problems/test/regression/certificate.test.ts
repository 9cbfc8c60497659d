import { describe, expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { example, randomCase } from "./examples.js";
import { expectCertified, LOSS_NAMES, recheck } from "./oracle.js";

describe.each([...LOSS_NAMES, "multinomial"])("the certificate of the %s loss", (loss) => {
  const { X, y } = example(loss);

  it("holds for any mix of penalty, intercept, scaling and storage", () => {
    for (let seed = 0; seed < 40; seed++) {
      const { X, y, options, matrix } = randomCase(loss, seed);
      expectCertified(fit(matrix, y, { ...options, maxIterations: 5000 }), X, y, options);
    }
  });

  it.each([1e-8, 1e-16, 0])("holds at %s of lambdaMax", (lambdaRatio) => {
    expectCertified(fit(X, y, { loss, lambdaRatio, maxIterations: 100 }), X, y);
  });

  it("holds for a ridge too slight to matter", () => {
    const options = { loss, lambda: 1e-30, l1Ratio: 0, maxIterations: 5000 };
    expectCertified(fit(X, y, options), X, y, options);
  });

  it("reaches a tolerance of 1e-12", () => {
    const options = { loss, lambdaRatio: 0.1, tolerance: 1e-12, maxIterations: 100 };
    expectCertified(fit(X, y, options), X, y, options);
  });

  it.each(["grpda-l", "pda-l"])("holds for %s on its own, with an unpenalised column", (method) => {
    const weights = [1, 1, 0, 1, 1, 1, 1, 1];
    const options = { loss, lambdaRatio: 0.3, weights, method, tolerance: 1e-4 };
    const model = fit(X, y, { ...options, maxIterations: 5000 });
    expectCertified(model, X, y, options);
    expect(model).toMatchObject({ method, restarts: 0 });
  });

  it("is still a true bound when the run is cut short", () => {
    const options = { loss, lambdaRatio: 0.05, l1Ratio: 0.9 };
    const best = fit(X, y, options);
    const model = fit(X, y, { ...options, maxIterations: 3 });
    expect(model).toMatchObject({ status: "iteration-limit", iterations: 3 });
    expect(model.gap).toBeCloseTo(recheck(model, X, y, options).gap, 9);
    expect(model.gap).toBeGreaterThanOrEqual(model.objective - best.objective);
  });

  it("reports only bounds that are true of the whole problem as it goes", () => {
    const { X, y } = example(loss, { rows: 30, columns: 120 });
    const bounds = [];
    const onProgress = ({ objective, gap }) => bounds.push(objective - gap);
    const { objective } = fit(X, y, { loss, lambdaRatio: 0.05, l1Ratio: 0.9, onProgress });
    expect(bounds.length).toBeGreaterThan(1);
    expect(Math.max(...bounds)).toBeLessThanOrEqual(objective);
  });
});
