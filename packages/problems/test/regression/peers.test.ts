import { readFileSync } from "node:fs";
import { readDataset } from "@grpda/io";
import { describe, expect, it } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { crossValidate, fit } from "../../src/index.js";
import { example } from "./examples.js";
// From glmnet 4.1-6, scikit-learn 1.2.1 and SciPy 1.10.1, each at its tightest tolerance, with the
// objective taken at its coefficients. For quantile and hinge, lambdaMax is from a linear program.
import peers from "./peers.json";
import weightedPeers from "./weighted-peers.json";

function expectAsPeer({ X, y }, { options, objective, lambdaMax }) {
  const model = fit(X, y, { ...options, tolerance: 1e-10, maxIterations: 20_000 });
  expect(model.status).toBe("optimal");
  expect(Math.abs(model.objective / objective - 1)).toBeLessThan(1e-6);
  // No peer may beat the bound.
  expect(model.objective - model.gap).toBeLessThanOrEqual(objective * (1 + 1e-11));
  if (lambdaMax !== undefined) {
    const isSearched = options.loss === "quantile" || options.loss === "hinge";
    expect(model.lambdaMax / lambdaMax).toBeGreaterThan(1 - 1e-6);
    expect(model.lambdaMax / lambdaMax).toBeLessThan(1 + (isSearched ? 1e-3 : 1e-6));
  }
  return model;
}

describe("on generated data", () => {
  it.each(peers.filter(({ data }) => data === "generated"))(
    "$options.loss agrees with $peer",
    (peer) => {
      const { coefficients, intercept } = expectAsPeer(example(peer.options.loss), peer);
      expectClose([intercept, ...coefficients], [peer.intercept, ...peer.coefficients], 1e-4);
    },
  );
});

it.each(weightedPeers)("$options agrees with $peer, weighted: $weighted", (peer) => {
  const data = example(peer.options.loss, { rows: 150 });
  const sampleWeights = peer.weighted ? data.y.map((_, i) => 1 + (i % 3)) : undefined;
  const offset = peer.offset ? data.y.map((_, i) => Math.sin(i) / 2) : undefined;
  expectAsPeer(data, { ...peer, options: { ...peer.options, sampleWeights, offset } });
});

describeWithData("fit on public data", () => {
  const loaded = new Map();
  function load(file) {
    const { format, target_column: target } = readReference("regression")[file];
    const bytes = () => readFileSync(dataPath(`regression/${file}`));
    if (!loaded.has(file))
      loaded.set(file, readDataset(bytes(), format === "csv" ? { target } : {}));
    return loaded.get(file);
  }

  it.each(peers.filter(({ data }) => data !== "generated"))(
    "$options.loss on $data agrees with $peer",
    (peer) => {
      expectAsPeer(load(peer.data), peer);
    },
  );

  it("gives every reference objective", () => {
    for (const [file, reference] of Object.entries(readReference("regression"))) {
      const { X, y } = load(file);
      for (const intercept of [true, false]) {
        const { lambda_max, solutions } = reference[intercept ? "with_intercept" : "no_intercept"];
        for (const { lambda_ratio: lambdaRatio, objective } of solutions) {
          const model = fit(X, y, { lambdaRatio, intercept, standardize: false });
          expect(model.status).toBe("optimal");
          expectClose([model.objective / objective, model.lambdaMax / lambda_max], [1, 1], 1e-6);
        }
      }
    }
  });

  it.each([
    ["leukemia.csv", "hinge", 15_000],
    ["winequality-red.csv", "quantile", 20_000],
    ["heart_scale.libsvm", "logistic", 10_000],
  ])("cross-validates %s by %s loss within %i products", (file, loss, products) => {
    const { X, y } = load(file);
    const result = crossValidate(X, y, { loss });
    expect(result.status).toBe("optimal");
    expect(result.products).toBeLessThan(products);
    expect(result.explained).toBeGreaterThan(0.2);
  });
});
