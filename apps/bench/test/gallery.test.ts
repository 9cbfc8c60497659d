import { solve } from "@grpda/core";
import { expect, it } from "vitest";
import { ACCURACY, errorOf, exhibit, MODEL_NAMES, SPECTRAL } from "../src/gallery/gallery.js";

/** Iteration ceilings, at a little over twice what is needed. */
const CEILINGS = {
  portfolio: 250,
  mpc: 200,
  "svm-primal": 400,
  "trend-filter": 400,
  "fused-lasso": 400,
  "graph-tv": 250,
  isotonic: 500,
  nnls: 300,
  dantzig: 1500,
  "sqrt-lasso": 400,
  "overlapping-groups": 1200,
  "robust-pca": 1000,
  "graphical-lasso": 200,
  "nearest-correlation": 300,
  "max-entropy": 600,
  "optimal-transport": 300,
  "robust-lp": 1000,
  mri: 2500,
};

function expectSolved(name, variation) {
  const model = exhibit(name, variation);
  const { status, iterations, x } = solve(model.problem(), { maxIterations: CEILINGS[name] });
  expect(status).toBe("optimal");
  expect(iterations).toBeLessThan(CEILINGS[name]);
  expect(errorOf(model, model.optimum(), model.restored(x))).toBeLessThan(ACCURACY);
}

it.each(MODEL_NAMES)("%s is solved", (name) => expectSolved(name, {}));

it.each(MODEL_NAMES.filter((name) => !SPECTRAL.includes(name)))(
  "%s agrees with Clarabel on other data, in other units",
  (name) => {
    expectSolved(name, { seed: 2, size: 0.25, unit: 1000 });
    expectSolved(name, { seed: 3, size: 0.25, unit: 1e-3 });
  },
);

it("the check of an answer sees a wrong objective, and a missed constraint", () => {
  const model = exhibit("mpc", { size: 0.1 });
  const x = model.conic().compile()(1e-9, 60);
  const optimum = model.objective(Array.from(x));
  expect(errorOf(model, optimum, x)).toBeLessThan(ACCURACY);
  expect(errorOf(model, 1.001 * optimum, x)).toBeGreaterThan(ACCURACY);
  // The same cost, on a path that the masses cannot take.
  expect(errorOf(model, optimum, x.with(0, -x[0]))).toBeGreaterThan(ACCURACY);
});
