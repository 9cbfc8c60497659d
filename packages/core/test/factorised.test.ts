import { differences, identity, sparse } from "@grpda/linalg";
import * as P from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose, minus, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { solve } from "../src/index.js";
import { counting, withoutCapabilities } from "./support.js";

function trend(length, seed = 1) {
  const random = seeded(seed);
  let level = 7;
  const y = Array.from({ length }, () => (level += 0.012 * random.normal()));
  return { y, problem: { g: P.squaredDistance(y), K: differences(length, 2), f: P.l1(50) } };
}

/** The gap of trend filtering by plain loops, with the dual point clipped into its box. */
function trendGap(y, result) {
  const u = result.y.map((entry) => Math.min(Math.max(entry, -50), 50));
  const { x } = result;
  let [primal, dual] = [0, 0];
  for (let j = 0; j < y.length; j++) {
    const KTu = (u[j] ?? 0) - 2 * (u[j - 1] ?? 0) + (u[j - 2] ?? 0);
    primal += (x[j] - y[j]) ** 2 / 2 + 50 * (Math.abs(x[j] - 2 * x[j + 1] + x[j + 2]) || 0);
    dual += KTu * y[j] - KTu ** 2 / 2;
  }
  return (primal - dual) / primal;
}

describe("the factorised metric", () => {
  it("solves trend filtering by iteration alone, where the plain method does not", () => {
    const { y, problem } = trend(1000);
    const result = solve(problem, { polish: false, maxIterations: 600 });
    expect(result).toMatchObject({ status: "optimal", method: "grpda", solvedBy: "iteration" });
    expect(trendGap(y, result)).toBeLessThan(1.1e-6);
    const plain = solve(problem, { factorize: false, maxIterations: 5000 });
    expect(plain).toMatchObject({ status: "iteration-limit", factorizations: 0 });
  });

  it("needs nothing of a function but a prox for each coordinate", () => {
    const { y, problem } = trend(300);
    const bare = (h) => ({ ...withoutCapabilities(h), separableProx: h.separableProx });
    const result = solve({ K: problem.K, g: bare(problem.g), f: bare(problem.f) });
    expect(result).toMatchObject({ status: "optimal", method: "grpda" });
    expect(result.iterations).toBeLessThan(1500);
    expect(trendGap(y, result)).toBeLessThan(1e-4);
  });

  it("is left alone on an easy problem, and when K is matrix-free", () => {
    const random = seeded(2);
    const K = random.matrix(100, 60);
    const lasso = { K, g: P.l1(5), f: P.squaredDistance(random.vector(100)) };
    expect(solve(lasso)).toMatchObject({ status: "optimal", factorizations: 0 });
    const free = solve({ ...lasso, K: counting(K) }, { factorize: true });
    expect(free).toMatchObject({ status: "optimal", factorizations: 0 });
  });

  it("gives the same bits when it is watched", () => {
    const { problem } = trend(300);
    const watched = solve(problem, { stop: () => false, onProgress: () => {} });
    expect({ ...watched, seconds: 0 }).toEqual({ ...solve(problem), seconds: 0 });
  });

  const random = seeded(3);
  const [A, b, B] = [random.matrix(12, 6), random.vector(12), random.matrix(8, 12)];
  const Q = transpose(B).map((column) => times(transpose(B), column));
  const lifted = {
    simplex: { g: P.simplex(), f: P.squaredDistance(b) },
    monotoneCone: { g: P.monotoneCone(), f: P.translate(P.l1(), b) },
    largestEntry: { g: P.squaredL2(), f: P.translate(P.largestEntry(), b) },
    lInfinity: { g: P.zero(), f: P.translate(P.lInfinity(), b) },
    l1Ball: { g: P.l1Ball(0.3), f: P.squaredDistance(b) },
    huber: { g: P.l1(0.1), f: P.translate(P.huber(0.3), b) },
    squaredHinge: { g: P.squaredL2(), f: P.squaredHinge(b.map(Math.sign)) },
    quadraticForm: { g: P.box(-1, 1), f: P.quadraticForm(Q, b) },
    leastSquares: { g: P.l1(), f: P.leastSquares(B, b.slice(0, 8)) },
    totalVariation1d: { g: P.squaredDistance(b.slice(0, 6)), f: P.totalVariation1d(0.1) },
  };
  it.each(Object.keys(lifted))("takes %s apart, and agrees with its prox", (name) => {
    const problem = { K: A, ...lifted[name] };
    const plain = solve(problem, { factorize: false, tolerance: 1e-10 });
    const result = solve(problem, { factorize: true, maxIterations: 300 });
    expect([plain.status, result.status, result.certificate]).toEqual([
      "optimal",
      "optimal",
      "gap",
    ]);
    expect(result.objective / plain.objective).toBeCloseTo(1, 8);
  });

  it("keeps a large sparse quadratic sparse", () => {
    // ½xᵀQx − Σx with Q = tridiag(−1, 2, −1) is least at xⱼ = (j + 1)(n − j)/2.
    const n = 5000;
    const all = Array.from({ length: 3 * n }, (_, k) => [Math.floor(k / 3), (k % 3) - 1]);
    const entries = all.filter(([i, offset]) => i + offset >= 0 && i + offset < n);
    const band = sparse({
      rows: n,
      columns: n,
      rowIndices: entries.map(([i]) => i),
      columnIndices: entries.map(([i, offset]) => i + offset),
      values: entries.map(([, offset]) => (offset ? -1 : 2)),
    });
    const g = P.quadraticForm(band, new Float64Array(n).fill(-1));
    const { status, objective } = solve(
      { g, K: identity(n), f: P.nonnegative() },
      { maxIterations: 500 },
    );
    expect(status).toBe("optimal");
    expect(Math.abs(objective / (-(n * (n + 1) * (n + 2)) / 24) - 1)).toBeLessThan(1e-6);
  });

  it("goes on from an earlier result with fewer iterations", () => {
    const { y, problem } = trend(500);
    let warmStart = solve(problem);
    for (const nudge of [1e-3, 2e-3, 3e-3]) {
      const moved = y.map((entry, j) => entry + nudge * Math.sin(j));
      const next = { ...problem, g: P.squaredDistance(moved) };
      warmStart = solve(next, { warmStart });
      expect(trendGap(moved, warmStart)).toBeLessThan(1.1e-6);
      expect(warmStart.iterations).toBeLessThan(solve(next).iterations / 2);
    }
  });
});

describe("the exact finish", () => {
  it("returns the vertex, and says that polishing found it", () => {
    const g = P.addLinear(P.nonnegative(), [-7, -12]);
    const result = solve({
      g,
      K: [
        [3, 4],
        [1, 3],
      ],
      f: P.box(-Infinity, [40, 24]),
    });
    expect(result).toMatchObject({ status: "optimal", solvedBy: "polishing", certificate: "gap" });
    expectClose([...result.x, ...result.y], [4.8, 6.4, 1.8, 1.6], 1e-14);
  });

  it("sharpens x where a gap alone would leave three digits", () => {
    const { x } = solve({ g: P.addLinear(P.box(0, 1e20), [-1]), K: [[1]], f: P.squaredL2() });
    expect(x[0]).toBe(1);
  });
});

describe("the report", () => {
  it("gives each term's value, dual and violation", () => {
    const terms = [{ f: P.squaredDistance([3, 0]) }, { K: [[1, 1]], f: P.box(-Infinity, 1) }];
    const result = solve({ terms });
    expectClose(result.x, [2, -1], 1e-12);
    expectClose(
      result.terms.flatMap(({ value, dual }) => [value, ...dual]),
      [1, -1, -1, 0, 1],
      1e-12,
    );
    const unsolved = solve({ terms }, { x0: [4, 2], maxIterations: 0 });
    expect(unsolved).toMatchObject({ status: "iteration-limit", violation: 5, solvedBy: "start" });
    expect(unsolved.terms.map(({ violation }) => violation)).toEqual([0, 5]);
  });

  it.each([true, false])("proves a problem infeasible, with factorize %s", (factorize) => {
    // x + y ≥ 2 and x − y ≥ 2 need x ≥ 2.
    const K = [
      [1, 1],
      [1, -1],
    ];
    const g = P.box(-Infinity, [1, Infinity]);
    const { status, ray, objective } = solve({ g, K, f: P.box(2, Infinity) }, { factorize });
    expect([status, objective]).toEqual(["infeasible", Infinity]);
    expectClose(ray, [-1, -1], 1e-11);
  });

  it.each([Infinity, 1e20, 1e30])("proves one unbounded, with %d for no bound", (none) => {
    const g = P.addLinear(P.box(0, none), [-1, 0]);
    const { status, ray, x, objective } = solve({ g, K: [[1, -2]], f: P.point(3) });
    expect([status, objective]).toEqual(["unbounded", -Infinity]);
    expectClose(minus(ray, [1, 0.5]), [0, 0], 1e-11);
    expect(x[0] - 2 * x[1]).toBeCloseTo(3, 9);
  });

  it("calls a problem with a falling ray and no feasible point infeasible", () => {
    const K = [
      [0, 1],
      [0, 1],
    ];
    expect(solve({ g: P.linear([1, 0]), K, f: P.point([0, 1]) }).status).toBe("infeasible");
  });
});

it.each([3, 40])(
  "gives many small terms of %d columns each the answer of one large term",
  (width) => {
    const random = seeded(width);
    const onSome = (k) =>
      random.vector(40).map((entry, j) => ((j - 2 * k + 40) % 40 < width ? entry : 0));
    const blocks = Array.from({ length: 20 }, (_, k) => [onSome(k), onSome(k)]);
    const g = P.squaredDistance(random.vector(40));
    const many = solve(
      { g, terms: blocks.map((K) => ({ K, f: P.l2(0.1) })) },
      { tolerance: 1e-12 },
    );
    const one = solve({ g, K: blocks.flat(), f: P.l21(2, 0.1) }, { tolerance: 1e-12 });
    expectClose(many.x, one.x, 1e-5);
    expect(many.terms[7].value).toBeCloseTo(0.1 * Math.hypot(...times(blocks[7], one.x)), 5);
  },
);

it("trusts the products of many small terms over the entries that they list", () => {
  const pick = (k) => ({
    rows: 1,
    columns: 20,
    apply: (x, out) => out.fill(x[k]),
    applyAdjoint: (y, out) => out.fill(0).fill(y[0], k, k + 1),
    forEachNonzero: (visit) => visit(0, k, 2),
  });
  const terms = Array.from({ length: 20 }, (_, k) => ({ K: pick(k), f: P.squaredDistance([k]) }));
  const { x } = solve({ terms }, { factorize: false, tolerance: 1e-10 });
  expectClose(x, [...x.keys()], 1e-6);
});
