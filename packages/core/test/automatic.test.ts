import { gradient } from "@grpda/linalg";
import {
  box,
  elasticNet,
  l1,
  l21,
  linear,
  nonnegative,
  point,
  scale,
  simplex,
  squaredDistance,
  translate,
  zero,
} from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, minus, norm, scaled, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { solve } from "../src/index.js";
import { lassoGap, withoutCapabilities } from "./support.js";

function randomLasso(seed) {
  const random = seeded(seed);
  const K = random.matrix(random.integer(1, 25), random.integer(1, 25));
  const b = random.vector(K.length);
  return { random, K, b, lambda: 10 ** random.uniform(-2, 0.2) * maxAbs(times(transpose(K), b)) };
}

const lassoProblem = ({ K, b, lambda }) => ({ K, g: l1(lambda), f: squaredDistance(b) });
const SEEDS = Array.from({ length: 25 }, (_, seed) => seed);

function expectCertified(data, result, tolerance) {
  expect(result).toMatchObject({ status: "optimal", certificate: "gap" });
  const { objective, shrink, gap } = lassoGap(data.K, data.b, data.lambda, result);
  expect(gap / objective).toBeLessThanOrEqual(tolerance + 1e-14);
  expect(shrink).toBeGreaterThan(1 - 1e-11);
  expect(result.gap).toBeLessThanOrEqual(result.threshold);
}

describe("the duality gap", () => {
  it("holds when recomputed, and a warm start from the answer ends at once", () => {
    for (const data of SEEDS.map(randomLasso)) {
      const result = solve(lassoProblem(data), { tolerance: 1e-9 });
      expectCertified(data, result, 1e-9);
      expect(result.iterations).toBeLessThan(4000);
      const again = solve(lassoProblem(data), { tolerance: 1e-9, x0: result.x, y0: result.y });
      expect(again).toMatchObject({ status: "optimal", iterations: 0 });
    }
  });

  it.each([1e-8, 1e8])("is reached as quickly with K, b or the objective times %d", (factor) => {
    for (const data of SEEDS.slice(0, 8).map(randomLasso)) {
      const { K, b, lambda } = data;
      const plain = solve(lassoProblem(data));
      const options = { maxIterations: Math.ceil(1.5 * plain.iterations) + 50 };
      const inK = { K: K.map((row) => scaled(row, factor)), b, lambda: lambda * factor };
      const inB = { K, b: scaled(b, factor), lambda: lambda * factor };
      for (const changed of [inK, inB])
        expectCertified(changed, solve(lassoProblem(changed), options), 1e-6);
      const whole = solve(
        { K, g: l1(lambda * factor), f: scale(squaredDistance(b), factor) },
        options,
      );
      expect(whole.status).toBe("optimal");
      expect(Math.abs(whole.objective / factor / plain.objective - 1)).toBeLessThan(1e-6);
    }
  });

  it("is reached with columns from 1e-4 to 1e4, thanks to the scaling", () => {
    let unscaledFailures = 0;
    for (const { random, K, b, lambda } of SEEDS.slice(0, 10).map(randomLasso)) {
      const factors = K[0].map(() => 10 ** random.uniform(-4, 4));
      const stretched = K.map((row) => row.map((entry, j) => entry * factors[j]));
      const problem = { K: stretched, g: l1(scaled(factors, lambda)), f: squaredDistance(b) };
      const result = solve(problem, { maxIterations: 3000 });
      expectCertified(
        { K, b, lambda },
        { ...result, x: result.x.map((entry, j) => entry * factors[j]) },
        1e-6,
      );
      if (solve(problem, { maxIterations: 3000, scaling: false }).status !== "optimal")
        unscaledFailures++;
    }
    expect(unscaledFailures).toBeGreaterThan(4);
  });

  it("certifies an objective of zero", () => {
    const K = [
      [0, 1, -2],
      [-1, 0, 3],
      [2, -3, 0],
    ];
    const result = solve({ K, g: simplex(), fConjugate: simplex() });
    expect(result.status).toBe("optimal");
    expectClose(result.x, [1 / 2, 1 / 3, 1 / 6], 1e-12);
    expect(solve({ K: [[0]], g: l1(1), f: squaredDistance([0]) })).toMatchObject({
      status: "optimal",
      gap: 0,
    });
  });

  it("is not fooled by a conjugate that is too low", () => {
    const { K, b, lambda } = randomLasso(1);
    const f = squaredDistance(b);
    const wrong = { ...withoutCapabilities(f), conjugateValue: (y) => f.conjugateValue(y) - 100 };
    expect(solve({ K, g: l1(lambda), f: wrong }, { maxIterations: 500 }).status).toBe(
      "iteration-limit",
    );
  });
});

describe("residuals", () => {
  it.each([1e-8, 1, 1e8])(
    "certify functions that know only their prox, with data of size %d",
    (factor) => {
      for (const { K, b, lambda } of SEEDS.slice(0, 8).map(randomLasso)) {
        const { g, f } = lassoProblem({ K, b: scaled(b, factor), lambda: lambda * factor });
        const result = solve(
          { K, g: withoutCapabilities(g), f: withoutCapabilities(f) },
          { tolerance: 1e-8 },
        );
        expect(result).toMatchObject({
          status: "optimal",
          certificate: "residuals",
          gap: undefined,
        });
        expect(Math.max(result.primalResidual, result.dualResidual)).toBeLessThanOrEqual(1e-8);
        const { objective, gap } = lassoGap(K, scaled(b, factor), lambda * factor, result);
        expect(gap / objective).toBeLessThan(1e-5);
      }
    },
  );

  it("certify constraints and unpenalised columns, whose gap is infinite until the end", () => {
    const pursuit = solve(
      {
        K: [
          [1, 2, 0],
          [0, 1, 1],
        ],
        g: l1(1),
        f: point([2, 1]),
      },
      { tolerance: 1e-9 },
    );
    expect(pursuit.status).toBe("optimal");
    expectClose([...pursuit.x, pursuit.objective], [0, 1, 0, 1], 1e-7);
    const line = solve({
      K: [
        [1e-4, 0],
        [1e-4, 1e4],
        [1e-4, 2e4],
      ],
      g: zero(),
      f: squaredDistance([1, 2, 4]),
    });
    expect(line).toMatchObject({ status: "optimal", certificate: "gap" });
    expectClose([line.x[0] * 1e-4, line.x[1] * 1e4], [5 / 6, 1.5], 1e-4);
  });

  it.each([
    ["infeasible", { K: [[1, 1]], g: nonnegative(), f: point([-1]) }],
    ["infeasible by a little", { K: [[1, 1]], g: box(0, 1), f: point([2.001]) }],
    ["unbounded", { K: [[1, -1]], g: linear([-1, -1]), f: point([1]) }],
    ["unbounded along a small cost", { K: [[1, 0]], g: linear([1, 1e-3]), f: point([1]) }],
  ])("never call a problem optimal that is %s", (_, problem) => {
    for (const method of ["auto", "grpda-l", "pda"]) {
      expect(solve(problem, { method, maxIterations: 20_000 }).status).not.toBe("optimal");
    }
  });
});

describe("each layer earns its place", () => {
  const random = seeded(9);
  const iterationsOf = (problem, options) =>
    solve(problem, { maxIterations: 30_000, ...options }).iterations;

  it("restarts, on a game", () => {
    const game = { K: random.matrix(30, 30), g: simplex(), fConjugate: simplex() };
    const options = { tolerance: 0, absoluteTolerance: 1e-10 };
    expect(3 * iterationsOf(game, options)).toBeLessThan(
      iterationsOf(game, { ...options, restart: false }),
    );
  });

  it("balancing, from a β that is far off either way", () => {
    const problem = { K: random.matrix(40, 10), g: l1(1), f: translate(l1(1), random.vector(40)) };
    for (const beta of [1e-8, 1e8]) {
      expect(iterationsOf(problem, { beta })).toBeLessThan(3000);
      expect(iterationsOf(problem, { beta, balance: false })).toBe(30_000);
    }
  });

  it("acceleration, only when g alone is strongly convex", () => {
    const image = random
      .vector(32 * 32)
      .map((noise, k) => 0.1 * noise + (k % 32 < 12 ? 1 : k / 2000));
    const problem = {
      K: gradient({ width: 32, height: 32 }),
      g: squaredDistance(image),
      f: l21(2, 0.1),
    };
    const [fast, plain] = [true, false].map((accelerate) =>
      solve(problem, { accelerate, tolerance: 1e-4 }),
    );
    expect([fast.method, plain.method]).toEqual(["agrpda-l", "grpda-l"]);
    expect(fast.iterations).toBeLessThan(plain.iterations);
    expect(norm(minus(fast.x, plain.x))).toBeLessThan(0.1);
    expect(solve({ K: [[1]], g: elasticNet(1, 1), f: squaredDistance([3]) }).method).toBe(
      "grpda-l",
    );
  });
});
