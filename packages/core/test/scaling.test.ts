import { dense, gradient, selection, sparse } from "@grpda/linalg";
import * as P from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, minus, scaled, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { iterate, solve } from "../src/index.js";
import { equilibrate } from "../src/layers/equilibrate.js";
import { GrpdaL } from "../src/methods/grpda-l.js";
import { refreshProducts, zeroPoint } from "../src/problem/point.js";
import { toSaddle } from "../src/problem/problem.js";
import { euclideanSpaces } from "../src/steps/space.js";

const PLAIN = { factorize: false, polish: false, maxIterations: 20_000 };
const range = (n) => Array.from({ length: n }, (_, i) => i);
const byProducts = (K) => ({
  rows: K.rows,
  columns: K.columns,
  apply: (x, out) => K.apply(x, out),
  applyAdjoint: (y, out) => K.applyAdjoint(y, out),
});

/** Each model is g and its terms, as rows and a function. */
const MODELS = {
  "overlapping groups": (random) => {
    const picks = range(9).flatMap((k) => range(6).map((j) => 4 * k + j));
    const rows = picks.map((pick) => range(38).map((j) => Number(j === pick)));
    const fit = [random.matrix(25, 38), P.squaredDistance(random.vector(25))];
    return [P.zero(), fit, [rows, P.l21(6, 1.5)]];
  },
  "a robust program": (random) => {
    const cone = () => [
      random.matrix(4, 8).map((row, i) => scaled(row, i === 0 ? 1 : 0.2)),
      P.translate(P.secondOrderCone(), [-1 - random.uniform(0, 1), 0, 0, 0]),
    ];
    return [P.linear(random.vector(8)), ...range(40).map(cone)];
  },
  "two smooth losses": (random) => [
    P.l1(0.3),
    [random.matrix(15, 25), P.translate(P.huber(), random.vector(15))],
    [random.matrix(15, 25), P.logistic(random.vector(15).map(Math.sign))],
  ],
};

describe.each(Object.keys(MODELS))(
  "%s, with a factor moved from f to K in every other term",
  (name) => {
    const [g, ...terms] = MODELS[name](seeded(1));
    const posed = (factor, operator) => ({
      g,
      terms: terms.map(([rows, f], k) => {
        const c = k % 2 === 0 ? factor : 1;
        return { K: operator(dense(rows.map((row) => scaled(row, c)))), f: P.precompose(f, 1 / c) };
      }),
    });

    it.each([
      ["stored", (K) => K],
      ["matrix-free", byProducts],
    ])("is solved as quickly when K is %s", (_, operator) => {
      const plain = solve(posed(1, operator), PLAIN);
      expect(plain.status).toBe("optimal");
      for (const factor of [1e-6, 100, 1e6]) {
        const moved = solve(posed(factor, operator), PLAIN);
        expect(moved.status).toBe("optimal");
        expect(moved.iterations).toBeLessThan(2 * plain.iterations);
        expect(maxAbs(minus(moved.x, plain.x))).toBeLessThan(1e-2);
      }
      const unscaled = { ...PLAIN, scaling: false, maxIterations: 2 * plain.iterations };
      expect(solve(posed(1e6, operator), unscaled).status).toBe("iteration-limit");
    });
  },
);

it("gives every row of a weighted square its own scale", () => {
  const random = seeded(2);
  const [A, b] = [random.matrix(30, 12), random.vector(30)];
  const units = b.map(() => 10 ** random.uniform(-4, 4));
  const K = A.map((row, i) => scaled(row, units[i]));
  const f = P.squaredDistance(
    b.map((t, i) => t * units[i]),
    units.map((unit) => unit ** -2),
  );
  const plain = solve({ K: A, g: P.l1(), f: P.squaredDistance(b) }, PLAIN);
  const moved = solve({ K, g: P.l1(), f }, PLAIN);
  expect(moved.iterations).toBeLessThan(2 * plain.iterations);
  expect(moved.objective / plain.objective).toBeCloseTo(1, 5);
});

it("does not take the noise of estimated norms for uneven lines", () => {
  for (const K of [gradient({ width: 5000 }), selection(range(5000), 5000)]) {
    expect(equilibrate(toSaddle({ K: byProducts(K), g: P.l1(), f: P.l1() }))).toBeUndefined();
  }
});

describe("scales", () => {
  it("give the printed iterates of the problem in other variables", () => {
    const random = seeded(3);
    const [A, b] = [random.matrix(4, 6), random.vector(4)];
    const [C, R] = [Float64Array.of(2, 2, 2, 0.25, 0.25, 0.25), Float64Array.of(1, 0.5, 4, 2)];
    const parameters = { psi: 1.5, tau: 0.1, beta: 2, shrink: 0.7, slack: 0.99 };
    const saddle = toSaddle({ K: A, g: P.l21(3, 0.2), f: P.squaredDistance(b) });
    const spaces = euclideanSpaces(saddle.g, saddle.fConjugate);
    spaces.x.setStepScales(C.map((c) => c * c));
    spaces.y.setStepScales(R.map((r) => r * r));
    const start = refreshProducts(saddle.K, zeroPoint(saddle.K));
    const method = new GrpdaL({ ...saddle, spaces }, start, { ...parameters, gamma: 0 });
    const changed = {
      K: A.map((row, i) => row.map((entry, j) => R[i] * entry * C[j])),
      g: P.l21(3, [0.2 * 2, 0.2 * 0.25]),
      fConjugate: P.precompose(saddle.fConjugate, R),
    };
    const options = { ...parameters, method: "grpda-l", tolerance: 0, maxIterations: 40 };
    for (const { x, y } of iterate(changed, options)) {
      method.step();
      expectClose(
        method.current().x,
        x.map((entry, j) => entry * C[j]),
      );
      expectClose(
        method.current().y,
        y.map((entry, i) => entry * R[i]),
      );
    }
    expect(method.extraTrials).toBeGreaterThan(0);
  });

  it.each([
    ["stored", (K) => K],
    ["matrix-free", byProducts],
  ])("shorten transport problems by a third or more when K is %s", (_, operator) => {
    const n = 24;
    const cells = range(n * n);
    const K = sparse({
      rows: 2 * n,
      columns: n * n,
      rowIndices: cells.flatMap((k) => [Math.floor(k / n), n + (k % n)]),
      columnIndices: cells.flatMap((k) => [k, k]),
      values: cells.flatMap(() => [1, 1]),
    });
    let gain = 1;
    for (const seed of [1, 2, 3]) {
      const random = seeded(seed);
      const margins = new Float64Array(2 * n);
      K.apply(random.vector(n * n).map(Math.abs), margins);
      const g = P.addLinear(P.nonnegative(), random.vector(n * n).map(Math.abs));
      const problem = { K: operator(K), g, f: P.point(margins) };
      // The norms are even, so all that `scaling` adds is the step scales.
      const [learned, even] = [true, false].map((scaling) => solve(problem, { ...PLAIN, scaling }));
      expect(learned.status).toBe("optimal");
      expect(learned.objective / even.objective).toBeCloseTo(1, 4);
      gain *= even.products / learned.products;
    }
    expect(Math.cbrt(gain)).toBeGreaterThan(1.5);
  });

  it("leave a short run as it is", () => {
    const random = seeded(4);
    const K = random.matrix(60, 10);
    const problem = { K, g: P.l1(), f: P.point(times(K, random.vector(10))) };
    const [on, off] = [true, false].map((scaling) => solve(problem, { ...PLAIN, scaling }));
    expect(on.x).toEqual(off.x);
    expect(on.products).toBe(off.products);
  });
});
