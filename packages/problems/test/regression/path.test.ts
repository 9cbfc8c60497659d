import { expect, it } from "vitest";
import { expectClose, sum } from "#testing/arithmetic";
import { fit, fitPath } from "../../src/index.js";
import { example } from "./examples.js";
import { LOSS_NAMES } from "./oracle.js";

it.each([...LOSS_NAMES, "multinomial"])(
  "gives the %s fits of fit, for a fraction of the iterations",
  (loss) => {
    const { X, y } = example(loss, { rows: 30, columns: 60 });
    const path = fitPath(X, y, { loss, lambdaCount: 8, minLambdaRatio: 0.2 });
    expect(path.status).toBe("optimal");
    expectClose([path.lambdas[0], path.lambdas[7]], [path.lambdaMax, 0.2 * path.lambdaMax]);
    expect(path.models[0].nonzeros).toBe(0);
    const cold = path.models.map(({ lambda }) => fit(X, y, { loss, lambda }));
    expectClose(
      path.models.map(({ objective }, k) => objective / cold[k].objective),
      Array(8).fill(1),
      1e-6,
    );
    expect(path.iterations).toBeLessThan(sum(cold.map(({ iterations }) => iterations)) / 2);
  },
);

it("ends once the model can learn no more, unless it is given the values", () => {
  for (const shape of [
    { rows: 20, columns: 60 },
    { rows: 60, columns: 4 },
  ]) {
    const { X, y } = example("squared", shape);
    const { models, lambdaMax } = fitPath(X, y, { minLambdaRatio: 1e-8 });
    expect(models.length).toBeLessThan(30);
    expect(models.at(-1).explained).toBeGreaterThan(fit(X, y, { lambda: 0 }).explained - 1e-3);
    const lambdas = [1, 1e-5, 1e-6, 1e-7, 0].map((ratio) => ratio * lambdaMax);
    expect(Array.from(fitPath(X, y, { lambdas }).lambdas)).toEqual(lambdas);
  }
});

it("says so if a fit is not certified", () => {
  const { X, y } = example("logistic");
  expect(fitPath(X, y, { loss: "logistic", maxIterations: 0 }).status).toBe("iteration-limit");
});
