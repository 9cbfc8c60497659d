import { l1 } from "@grpda/prox";
import { expect, it } from "vitest";
import { basisPursuit, crossValidate, fit, fitPath, InputError, predict } from "../../src/index.js";

const X = [
  [1, 2],
  [2, 1],
  [3, 5],
  [4, 3],
];
const y = [0, 1, 1, 0];
const model = { loss: "squared", coefficients: [1, 2], intercept: 0 };
const fitWith = (options) => () => fit(X, y, { lambda: 1, ...options });

it.each([
  [
    "X",
    /X\[0\]\[0\] is NaN/,
    () =>
      fit(
        { rows: 2, columns: 1, apply() {}, applyAdjoint: (_, out) => out.fill(Number.NaN) },
        [1, 2],
        { lambda: 1 },
      ),
  ],
  ["X", /X\[1\]\[0\] is NaN/, () => fit([[1], [Number.NaN]], [1, 2], { lambda: 1 })],
  ["X", /column 0 of X is 2e-170/, () => fit([[1e-170], [2e-170]], [1, 2], { lambda: 1 })],
  ["y", /in y is 1e\+170/, () => fit([[1], [2]], [1, 1e170], { lambda: 1 })],
  ["y", /3 entries but needs 4/, () => fit(X, [1, 2, 3], { lambda: 1 })],
  ["y", /y\[2\] is 2, after 0 and 1/, () => fit(X, [0, 1, 2, 0], { loss: "hinge", lambda: 1 })],
  ["y", /every y is 1/, () => fit(X, [1, 1, 1, 1], { loss: "logistic", lambda: 1 })],
  ["y", /y\[1\] is -1/, () => fit(X, [1, -1, 1, 1], { loss: "poisson", lambda: 1 })],
  ["y", /Every y is 0/, () => fit(X, [0, 0, 0, 0], { loss: "poisson", lambda: 1 })],
  ["lambda", /crossValidate/, () => fit(X, y)],
  ["lambda", /is -1/, fitWith({ lambda: -1 })],
  ["lambdaRatio", /not both/, fitWith({ lambdaRatio: 1 })],
  ["lambdaRatio", /too large/, () => fit(X, [9, 0, 99, 0], { lambdaRatio: 1e308 })],
  ["alpha", /Unknown option/, fitWith({ alpha: 1 })],
  ["loss", /"squared"/, fitWith({ loss: "constructor" })],
  ["quantile", /in \(0, 1\)/, fitWith({ loss: "quantile", quantile: 1 })],
  ["delta", /belongs to the loss "huber"/, fitWith({ delta: 1 })],
  ["l1Ratio", /from 0 to 1/, fitWith({ l1Ratio: 2 })],
  ["intercept", /true, false/, fitWith({ intercept: 1 })],
  ["weights", /weights\[1\] is -1/, fitWith({ weights: [1, -1] })],
  ["weights", /group "a"/, fitWith({ weights: [1, 2], groups: ["a", "a"] })],
  ["groups", /each of the 2 columns/, fitWith({ groups: [0] })],
  ["groups", /groups\[1\] is null/, fitWith({ groups: [0, null] })],
  ["x0", /needs 2/, fitWith({ loss: "huber", lambda: 1e9, x0: [1] })],
  ["lambdas", /largest first/, () => fitPath(X, y, { lambdas: [1, 2] })],
  ["lambdas", /empty/, () => fitPath(X, y, { lambdas: [] })],
  ["lambdaCount", /not both/, () => fitPath(X, y, { lambdas: [1], lambdaCount: 1 })],
  ["minLambdaRatio", /in \(0, 1\)/, () => fitPath(X, y, { minLambdaRatio: 0 })],
  ["onFit", /function/, () => fitPath(X, y, { onFit: 1 })],
  ["folds", /from 2 to 4/, () => crossValidate(X, y, { folds: 5 })],
  ["folds", /no row is in fold 1/, () => crossValidate(X, y, { folds: [0, 0, 2, 2] })],
  ["folds", /only one class/, () => crossValidate(X, [0, 0, 0, 1], { loss: "logistic" })],
  ["seed", /integer/, () => crossValidate(X, y, { seed: 0.5 })],
  ["model.coefficients", /X is 1×3/, () => predict(model, [[1, 2, 3]])],
  ["model.loss", /one of/, () => predict({ ...model, loss: undefined }, X)],
  ["model.intercept", /finite/, () => predict({ ...model, intercept: null }, X)],
  ["type", /Only the logistic/, () => predict(model, X, { type: "probability" })],
  ["y", /y\[0\] is 0, but the gamma loss/, fitWith({ loss: "gamma" })],
  ["y", /at least two classes/, () => fit(X, [1, 1, 1, 1], { loss: "multinomial", lambda: 1 })],
  ["y", /every y is 0/, fitWith({ loss: "logistic", sampleWeights: [1, 0, 0, 1] })],
  ["power", /in \(1, 2\)/, fitWith({ loss: "tweedie", power: 2.5 })],
  ["power", /belongs to the loss "tweedie"/, fitWith({ power: 1.5 })],
  ["sampleWeights", /sampleWeights\[2\] is -1/, fitWith({ sampleWeights: [1, 1, -1, 1] })],
  ["sampleWeights", /Every one/, fitWith({ sampleWeights: [0, 0, 0, 0] })],
  ["sampleWeights", /needs 4/, fitWith({ sampleWeights: [1, 1] })],
  ["offset", /offset\[1\] is -Infinity/, fitWith({ offset: [0, -Infinity, 0, 0] })],
  ["offset", /multinomial/, fitWith({ loss: "multinomial", offset: y })],
  ["offset", /needs 4/, () => predict(model, X, { offset: [1] })],
  ["balanceClasses", /"logistic"/, fitWith({ balanceClasses: true })],
  ["groupClasses", /"multinomial"/, fitWith({ loss: "logistic", groupClasses: true })],
  ["penalty", /value and prox/, fitWith({ penalty: "l1" })],
  ["penalty", /takes 3 numbers/, fitWith({ penalty: l1([1, 1, 1]) })],
  ["l1Ratio", /not both/, fitWith({ penalty: l1(), l1Ratio: 0.5 })],
  ["foldGroups", /at least 2 groups/, () => crossValidate(X, y, { foldGroups: [..."aaaa"] })],
  ["foldGroups", /not both/, () => crossValidate(X, y, { foldGroups: y, folds: y })],
  [
    "folds",
    /from 2 to 2, the number of groups/,
    () => crossValidate(X, y, { foldGroups: y, folds: 3 }),
  ],
  ["folds", /Before fold 1/, () => crossValidate(X, y, { loss: "logistic", forward: true })],
  ["prepare", /every row and column/, () => crossValidate(X, y, { prepare: () => X.slice(1) })],
  ["model.labels", /array/, () => predict({ ...model, loss: "multinomial" }, X)],
  ["noise", /at least 0/, () => basisPursuit(X, y, { noise: -1 })],
  ["weights", /above 0/, () => basisPursuit(X, y, { weights: [1, 0] })],
])("refuses %s: %s", (argument, message, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(
    expect.objectContaining({ argument, message: expect.stringMatching(message) }),
  );
});
