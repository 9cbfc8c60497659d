// Smooth and conic problems, which have no active set. Each is checked against a closed form or a tame twin.

import { identity } from "@grpda/linalg";
import * as prox from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { generalRays } from "../src/certificate/rays.js";
import { solve } from "../src/index.js";
import { zeroPoint } from "../src/problem/point.js";
import { toSaddle } from "../src/problem/problem.js";

const LIMIT = { maxIterations: 5000 };
const vector = (n, entry) => Array.from({ length: n }, (_, i) => entry(i));
const noisy = (n) => vector(n, (i) => 20 + (10 * i) / n + Math.sin(i * i));

describe("Newton's method", () => {
  it("finishes on a disc with a true gap", () => {
    const problem = {
      g: prox.linear([3, 4]),
      K: [
        [1, 0],
        [1, 1],
      ],
      f: prox.l2Ball(1),
    };
    const { certificate, solvedBy, x } = solve(problem);
    expect([certificate, solvedBy]).toEqual(["gap", "polishing"]);
    expectClose(x, [1 / Math.sqrt(17), -5 / Math.sqrt(17)], 1e-7);
    expect(solve(problem, { polish: false }).solvedBy).toBe("iteration");
  });

  it.each([
    ["logistic", prox.logistic(vector(40, (i) => ((7 * i) % 10 < i / 4 ? 1 : -1)))],
    ["Euclidean", prox.translate(prox.l2(), noisy(40))],
    ["Poisson", prox.poisson(vector(40, (i) => ((7 * i) % 5) + (i >> 3)))],
    ["squared", prox.squaredDistance(noisy(40))],
  ])("fits a %s loss to timestamps in milliseconds", (_, f) => {
    const tame = solve({ K: vector(40, (i) => [1, i]), f }, { tolerance: 1e-10 });
    const { status, objective } = solve({ K: vector(40, (i) => [1, 1.7e12 + 5000 * i]), f }, LIMIT);
    expect(status).toBe("optimal");
    expectClose([objective / tame.objective], [1], 1e-6);
  });

  it("keeps the zeros of an ℓ1 penalty exact, beside an intercept that has none", () => {
    const K = vector(40, (i) => [1, i / 10, Math.sin(i * i), Math.cos(3 * i * i)]);
    const f = prox.logistic(vector(40, (i) => ((7 * i) % 10 < i / 4 ? 1 : -1)));
    const { certificate, x } = solve({ g: prox.l1([0, 6, 6, 6]), K, f });
    expect([certificate, x[1] > 0, x[2], x[3]]).toEqual(["gap", true, 0, 0]);
  });

  it("finds no die whose mean is beyond its faces, which are timestamps", () => {
    const K = [vector(6, () => 1), vector(6, (i) => 1.7e9 + i)];
    const problem = { g: prox.negativeEntropy(), K, f: prox.point([1, 1.7e9 + 6]) };
    expect(solve(problem, LIMIT).status).toBe("infeasible");
  });
});

describe("without any finish, small residuals do not pass", () => {
  const options = { maxIterations: 2000, polish: false };

  it("for a fit with no slope, on timestamps beside indicators that add up to 1", () => {
    const K = vector(300, (i) => [i % 2, 1 - (i % 2), 1.7e12 + 100 * i]);
    const f = prox.translate(prox.l2(), noisy(300));
    const { status, objective } = solve({ K, f }, options);
    expect(status === "optimal" && objective > 12.229).toBe(false);
  });

  it("for a distribution that misses its mean, on timestamps", () => {
    const K = [vector(300, () => 1), vector(300, (i) => 1.7e12 + i)];
    const problem = { g: prox.negativeEntropy(), K, f: prox.point([1, 1.7e12 + 100]) };
    const { status, violation } = solve(problem, options);
    expect(status === "optimal" && violation > 0.1).toBe(false);
  });
});

it.each([
  [4, 1],
  [300, 1],
  [300, 1e15],
])(
  "a flat quadratic of %i columns in mixed units is unbounded, beside slopes of %d",
  (n, slope) => {
    const units = vector(n, (j) => (j < 2 ? 1e-8 : 1e8));
    const Q = units.map((u, i) => units.map((v, j) => u * v * (i === j ? 1 : -(i + j === 1))));
    const g = prox.quadraticForm(
      Q,
      units.map((unit, j) => (j < 2 ? -unit : -slope * unit)),
    );
    const K = [units.map((unit, j) => (j === 2 ? unit : 0))];
    const { status, ray } = solve({ g, K, f: prox.box(-Infinity, 10 * slope) }, LIMIT);
    expect(status).toBe("unbounded");
    expectClose(ray.slice(0, 3), [1, 1, 0], 1e-9);
  },
);

it.each([1, 1.7e12])("a perfect fit is certified beside a variable that is fixed at %d", (time) => {
  const terms = [
    { K: [[-1, 1]], f: prox.translate(prox.l1(), [60]) },
    { K: [[1, 0]], f: prox.point([time]) },
  ];
  const { status, x } = solve({ terms }, LIMIT);
  expect(status).toBe("optimal");
  expectClose([x[1] - x[0]], [60], 1e-2);
});

it("a perfect fit is certified where all the data are zero", () => {
  const { status, x } = solve({ K: [[0.1, -0.3]], f: prox.l1() }, { ...LIMIT, x0: [7, 1] });
  expect(status).toBe("optimal");
  expectClose([x[0]], [3 * x[1]], 1e-12);
});

it("takes no ray from the rounding of sets that meet in one point, the origin", () => {
  // Two discs that touch. Their supports cancel, and so do the terms of each.
  const discs = [1, -1].map((side) => prox.translate(prox.l2Ball(13), [5 * side, 12 * side]));
  const saddle = toSaddle({ terms: discs.map((f) => ({ K: identity(2), f })) });
  const find = generalRays(saddle, new Float64Array(2));
  for (let k = 1; k <= 200; k++) {
    const y = Float64Array.of(-5, -12, 5, 12).map((entry, i) => entry * (1 + (i % 2) * k * 2e-16));
    expect(find({ ...zeroPoint(saddle.K), y })).toBeUndefined();
  }
});

it("takes no ray from a weight that is lost in the rounding of the others", () => {
  // x₀ − x₁ ≤ 0, x₀ − x₁ ≥ 0 and x₀ + x₁ ≥ 1 all hold at (1, 1).
  const K = [
    [1, -1],
    [1, -1],
    [1, 1],
  ];
  const saddle = toSaddle({ K, f: prox.box([-Infinity, 0, 1], [0, Infinity, Infinity]) });
  const y = Float64Array.of(1, -1, -1e-14);
  expect(generalRays(saddle, new Float64Array(2))({ ...zeroPoint(saddle.K), y })).toBeUndefined();
});
