import { expect, it } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { fit, predict } from "../../src/index.js";
import { example } from "./examples.js";

const X = [
  [1, 5],
  [-1, 5],
];
const linear = { coefficients: [2, 0], intercept: 1 };

it.each([
  [{ loss: "squared" }, "response", [3, -1]],
  [{ loss: "poisson" }, "response", [Math.exp(3), Math.exp(-1)]],
  [{ loss: "poisson" }, "linear", [3, -1]],
  [{ loss: "hinge" }, "response", [1, -1]],
  [{ loss: "logistic", classes: [2, 4] }, "response", [4, 2]],
  [{ loss: "logistic" }, "probability", [0.9525741268224334, 0.2689414213699951]],
])("predicts for %j as %s", (model, type, expected) => {
  expectClose(predict({ ...linear, ...model }, X, { type }), expected);
});

it("predicts the same from a model that has been through JSON", () => {
  const { X, y } = example("logistic");
  const model = fit(X, y, { loss: "logistic", lambdaRatio: 0.1 });
  const saved = JSON.stringify({ ...model, coefficients: Array.from(model.coefficients) });
  expect(predict(JSON.parse(saved), X)).toEqual(predict(model, X));
});
