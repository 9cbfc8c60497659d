import {
  box,
  conjugate,
  elasticNet,
  hyperplane,
  l1,
  linear,
  simplex,
  squaredDistance,
  zero,
} from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, minus, scaled, sum, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { iterate, solve } from "../src/index.js";
import { counting } from "./support.js";

const random = seeded(7);
const K = random.matrix(6, 9);
const b = random.vector(6);
const c = random.vector(9);
const LINESEARCH_METHODS = ["grpda-l", "agrpda-l", "grpda-l-strong", "pda-l"];

it.each([
  ["auto", 60],
  ["grpda", 40],
  ["grpda-l", 40],
  ["agrpda-l", 400],
  ["grpda-l-strong", 40],
  ["pda", 40],
  ["pda-l", 40],
  ["arrow-hurwicz", 40],
  ["halpern", 60],
])("%s solves a case with a closed form, and leaves its inputs alone", (method, ceiling) => {
  const inputs = {
    K: [
      [2, 0],
      [0, 1],
    ],
    b: [6, 0.5],
    x0: Float64Array.of(1, 1),
    y0: Float64Array.of(0, 1),
  };
  const before = structuredClone(inputs);
  const { x0, y0 } = inputs;
  const result = solve(
    { K: inputs.K, g: elasticNet(1, 1), f: squaredDistance(inputs.b) },
    { method, x0, y0, tolerance: 1e-10 },
  );
  expect(result).toMatchObject({ status: "optimal", certificate: "gap" });
  expectClose(result.x, [2.2, 0], 1e-4);
  expect(result.objective).toBeCloseTo(6.025, 8);
  expect(result.iterations).toBeLessThanOrEqual(ceiling);
  expect(inputs).toEqual(before);
});

/** The products of iterations 11 to 90, between set-up and the first refresh. */
function productsOf(functions, options) {
  const operator = counting(K);
  const marks = [];
  const stop = ({ iteration, extraTrials, products }) => {
    expect(products).toBe(operator.forward + operator.backward);
    if (iteration === 10 || iteration === 90)
      marks.push([operator.forward, operator.backward, extraTrials]);
    return iteration === 90;
  };
  const result = solve({ K: operator, ...functions }, { ...options, tolerance: 0, stop });
  expect(result.products).toBe(operator.forward + operator.backward);
  const [forward, backward, trials] = minus(marks[1], marks[0]);
  return { forward, backward, trials };
}

describe("products", () => {
  it.each(["grpda", "pda"])("%s takes one with K and one with Kᵀ an iteration", (method) => {
    expect(productsOf({ g: l1(1), f: l1(1) }, { method })).toEqual({
      forward: 80,
      backward: 80,
      trials: 0,
    });
  });

  it.each(LINESEARCH_METHODS)("%s takes one more with Kᵀ for each extra trial", (method) => {
    const { forward, backward, trials } = productsOf(
      { g: elasticNet(0.1, 0.1), fConjugate: simplex() },
      { method },
    );
    expect(trials).toBeGreaterThan(10);
    expect([forward, backward]).toEqual([80, 80 + trials]);
  });

  describe.each([
    ["linear", linear(b)],
    ["a squared distance", squaredDistance(b)],
    ["a hyperplane", hyperplane(b, 1)],
  ])("when f* is %s", (_, fConjugate) => {
    it.each(LINESEARCH_METHODS)("%s takes none for an extra trial", (method) => {
      const { forward, backward, trials } = productsOf(
        { g: elasticNet(0.1, 0.1), fConjugate },
        { method },
      );
      expect(trials).toBeGreaterThan(10);
      expect([forward, backward]).toEqual([80, 80]);
    });

    it("the recurrence for Kᵀy stays at the true product", () => {
      const stop = ({ y, KTy }) => maxAbs(minus(KTy, times(transpose(K), y))) > 1e-12;
      const options = { method: "grpda-l", tolerance: 0, maxIterations: 5000, stop };
      expect(solve({ K, g: elasticNet(0.1, 0.1), fConjugate }, options).status).toBe(
        "iteration-limit",
      );
    });
  });

  it.each(["grpda-l", "pda-l"])("%s swaps roles when only the prox of g is affine", (method) => {
    const { forward, backward, trials } = productsOf(
      { g: squaredDistance(c), f: l1(1) },
      { method },
    );
    expect(trials).toBeGreaterThan(10);
    expect([forward, backward]).toEqual([80, 80]);
  });

  it("a linesearch method sets itself up with a handful, so never from ‖K‖", () => {
    const result = solve(
      { K, g: l1(1), f: l1(1) },
      { method: "grpda-l", maxIterations: 0, tolerance: 0 },
    );
    expect(result.products).toBeLessThanOrEqual(7);
  });
});

it("AGRPDA-L for a strongly convex f* is Algorithm 4.1 on (33), in the caller's variables", () => {
  const [g, f] = [l1(0.3), squaredDistance(b)];
  const shared = { method: "agrpda-l", gamma: 0.5, tolerance: 0, maxIterations: 25 };
  const given = [...iterate({ K, g, f }, { ...shared, tau: 0.1, beta: 2, y0: b })].at(-1);
  const swapped = { K: transpose(K).map((row) => scaled(row, -1)), g: conjugate(f), fConjugate: g };
  const byHand = [...iterate(swapped, { ...shared, tau: 0.2, beta: 0.5, x0: b })].at(-1);
  expectClose(given.x, byHand.y);
  expectClose(given.y, byHand.x);
  expectClose(given.Kx, times(K, given.x));
  expect(given.beta * given.tau).toBeCloseTo(byHand.tau, 12);
});

it.each([
  ["grpda-l", ({ tau }) => tau],
  ["agrpda-l", ({ tau, beta }) => beta * tau],
])("%s gives its ergodic average on request", (method, weightOf) => {
  const problem = { K, g: elasticNet(0.1, 1), f: squaredDistance(b) };
  const options = { method, tolerance: 0, maxIterations: 30 };
  const states = [...iterate(problem, options)];
  const weights = states.map(weightOf);
  const { average } = solve(problem, { ...options, average: true });
  for (const name of ["x", "y"]) {
    const total = times(transpose(states.map((state) => [...state[name]])), weights);
    expectClose(average[name], scaled(total, 1 / sum(weights)));
  }
  expect(solve(problem, options).average).toBeUndefined();
});

describe.each(["auto", ...LINESEARCH_METHODS])("%s", (method) => {
  const g = elasticNet(0.1, 1);

  it.each([
    ["K = 0", { K: [[0, 0]], g, f: squaredDistance([1]) }],
    ["y cannot move", { K, g, fConjugate: box(1, 1) }],
    ["y stops moving", { K, g, f: zero() }],
  ])("keeps its step finite when %s", (_, problem) => {
    const last = solve(problem, { method, tolerance: 0, maxIterations: 10_000 });
    expect(last.status).toBe("iteration-limit");
    expect(last.gap).toBeLessThan(1e-6);
  });

  it.each([
    ["g", 0],
    ["g", 60],
    ["f", 0],
    ["f", 60],
  ])("ends when the prox of %s gives NaN after %i calls", (name, calls) => {
    const problem = { K, g, f: squaredDistance(b) };
    const sound = problem[name];
    let count = 0;
    problem[name] = {
      strongConvexity: 1,
      value: (x) => sound.value(x),
      prox: (v, step, out) => (count++ < calls ? sound.prox(v, step, out) : out.fill(Number.NaN)),
    };
    const result = solve(problem, { method, tolerance: 1e-14 });
    expect(result.status).toBe("numerical-error");
    expect(result.iterations).toBeLessThan(100);
    expect([...result.x, ...result.y].every(Number.isFinite)).toBe(true);
  });
});
