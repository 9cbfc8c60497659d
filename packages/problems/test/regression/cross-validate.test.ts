import { expect, it } from "vitest";
import { expectClose, sum } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { crossValidate, fit } from "../../src/index.js";
import { example, triplets } from "./examples.js";
import { expectCertified, LOSS_NAMES, summedLoss } from "./oracle.js";

it.each([...LOSS_NAMES, "multinomial"])(
  "scores %s as fits to the other rows alone would",
  (loss) => {
    const { X, y } = example(loss, { rows: 40, density: 0.7 });
    const lambdas = [6.1, 2.1, 0.51];
    const options = { loss, ...(loss === "huber" && { delta: 1 }) };
    const storage = LOSS_NAMES.indexOf(loss) % 2 ? X : triplets(X);
    const result = crossValidate(storage, y, {
      ...options,
      lambdas,
      folds: 3,
      searchTolerance: 1e-13,
    });
    const byHand = lambdas.map((lambda) =>
      [0, 1, 2].map((fold) => {
        const part = (rows, isIn) => rows.filter((_, i) => (result.folds[i] === fold) === isIn);
        const size = part(y, true).length;
        const scaled = { ...options, lambda: lambda * (1 - size / 40), tolerance: 1e-13 };
        const model = fit(part(X, false), part(y, false), scaled);
        return { size, loss: summedLoss(model, part(X, true), part(y, true)) };
      }),
    );
    const means = byHand.map((folds) => sum(folds.map(({ loss }) => loss)) / 40);
    const errors = byHand.map((folds, k) =>
      Math.sqrt(sum(folds.map(({ size, loss }) => size * (loss / size - means[k]) ** 2)) / 40 / 2),
    );
    expectClose(result.meanLoss, means, 1e-5);
    expectClose(result.standardError, errors, 1e-5);
    expectCertified(result.model, X, y);
  },
);

it("chooses the best λ, or the largest within a standard error, and stops soon after", () => {
  const { X, y } = example("squared", { rows: 80, columns: 60 });
  const result = crossValidate(X, y);
  const { lambdas, meanLoss, standardError } = result;
  const best = meanLoss.indexOf(Math.min(...meanLoss));
  const simple = meanLoss.findIndex((mean) => mean <= meanLoss[best] + standardError[best]);
  expect([result.lambdaBest, result.model.lambda]).toEqual([lambdas[best], lambdas[best]]);
  expect(result.lambdaOneStandardError).toBe(lambdas[simple]);
  expect(crossValidate(X, y, { choose: "one-standard-error" }).model.lambda).toBe(lambdas[simple]);
  expect(result.explained).toBeCloseTo(1 - (80 * meanLoss[best]) / result.models[0].objective, 12);
  expect(lambdas.length).toBeLessThan(30);
  const all = Array.from({ length: 50 }, (_, k) => result.lambdaMax * 1e-4 ** (k / 49));
  expect(crossValidate(X, y, { lambdas: all }).lambdaBest).toBe(result.lambdaBest);
});

it("finds next to nothing in noise", () => {
  const random = seeded(5);
  const result = crossValidate(random.matrix(60, 200), random.vector(60));
  expect(result.explained).toBeLessThan(0.1);
  expect(result.lambdaOneStandardError).toBe(result.lambdaMax);
});

it("deals each class evenly, and the same way for the same seed", () => {
  const { X } = example("logistic");
  const y = X.map((_, i) => Number(i % 12 === 0));
  const deal = (seed) => crossValidate(X, y, { loss: "logistic", lambdaCount: 1, seed }).folds;
  for (const seed of [0, 1, -7]) {
    expect(Array.from(deal(seed).filter((_, i) => y[i] === 1)).sort()).toEqual([0, 1, 2, 3, 4]);
    expect(deal(seed).filter((fold) => fold === 3).length).toBe(12);
  }
  expect(deal(1)).toEqual(deal(1));
  expect(deal(1)).not.toEqual(deal(2));
});

it("scores the same when the data are too large to keep a copy for each fold", () => {
  const { X, y } = example("huber", { rows: 40, columns: 4 });
  const options = { loss: "huber", folds: 40, lambdaCount: 4, searchTolerance: 1e-12 };
  const padded = X.map((row) => [...row, ...Array(5400).fill(0)]);
  const scores = (data) => crossValidate(data, y, { ...options, minLambdaRatio: 0.1 }).meanLoss;
  expectClose(scores(padded), scores(X), 1e-6);
});

it("reports each fit", () => {
  const { X, y } = example("squared");
  const seen = [];
  const onFit = ({ lambda, index, count, fold }) => seen.push([lambda, index, count, fold]);
  crossValidate(X, y, { lambdas: [5, 1], folds: 2, onFit });
  expect(seen).toEqual(
    [5, 1].flatMap((lambda, k) => [undefined, 0, 1].map((fold) => [lambda, k, 2, fold])),
  );
});

it.each([
  [{ timeLimit: 0 }, "time-limit"],
  [{ stop: () => true }, "stopped"],
])("returns what it has after %j", (limit, status) => {
  const { X, y } = example("hinge");
  const result = crossValidate(X, y, { loss: "hinge", ...limit });
  expect(result.status).toBe(status);
  expect(Array.from(result.lambdas)).toEqual([result.model.lambda]);
});

it.each(["squared", "huber", "quantile"])("finds a good %s elastic net in any units", (loss) => {
  const { X, y } = example(loss, { rows: 60, columns: 4 });
  const options = { loss, lambdaCount: 20, folds: 3 };
  const lasso = crossValidate(X, y, options);
  const prices = y.map((value) => 1e6 * value);
  const net = crossValidate(X, prices, { ...options, l1Ratio: 0.5 });
  expect(net.explained).toBeGreaterThan(lasso.explained - 0.03);
});
