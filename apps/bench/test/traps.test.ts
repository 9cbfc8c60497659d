// Small models of the kinds that people write, on which a loose test gives a wrong "optimal".
import { readFileSync } from "node:fs";
import { solve } from "@grpda/core";
import { readMps } from "@grpda/io";
import { identity } from "@grpda/linalg";
import { linearProgram, quadraticProgram } from "@grpda/problems";
import * as prox from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose, scaled } from "#testing/arithmetic";
import { dataPath, describeWithData } from "#testing/reference-data";
import { ACCURACY, errorOf, exhibit } from "../src/gallery/gallery.js";
import { control } from "../src/gallery/models/planning.js";
import { dot, vector } from "../src/instances/arrays.js";
import { Random } from "../src/instances/random.js";

const LIMIT = { maxIterations: 5000 };

function solved(problem) {
  const result = solve(problem, LIMIT);
  expect(result.status).toBe("optimal");
  return result;
}

describe("solve", () => {
  it.each([1e12, 1e20, 1e30])("is not loosened by an idle bound of %d", (bound) => {
    const g = prox.addLinear(prox.box(0, bound), [-1]);
    const problem = { g, K: [[1]], f: prox.squaredL2() };
    const { objective, threshold, x } = solved(problem);
    expectClose([objective, threshold], [-0.5, 0], 1e-6);
    expectClose(x, [1], 1e-9);
  });

  it("fits a line to timestamps", () => {
    const K = vector(60, (i) => [1, 1.7e9 + 60 * i]);
    const b = vector(60, (i) => 20 + 0.1 * i);
    const { x, objective } = solved({ g: prox.zero(), K, f: prox.squaredDistance(b) });
    expect(objective).toBeLessThan(1e-12);
    expectClose([600 * x[1]], [1], 1e-8);
    const exactFit = Float64Array.of(20 - 1.7e9 / 600, 1 / 600);
    expect(prox.leastSquares(K, b).value(exactFit)).toBeLessThan(1e-12);
  });

  it("holds a small row beside a large one", () => {
    const g = prox.addLinear(prox.nonnegative(), [1, 1]);
    const { x } = solved({ g, K: identity(2), f: prox.point([1e7, 1]) });
    expectClose([x[0] / 1e7, x[1]], [1, 1], 1e-9);
  });

  it("certifies a LASSO whose columns differ in size by 1e9", () => {
    // biome-ignore format: a matrix
    const K = [[1e6, 0], [0, 1e-3], [1e6, 1e-3]];
    const { x } = solved({ K, g: prox.l1(1e-4), f: prox.squaredDistance([2e6, 3, 2e6 + 3]) });
    expectClose([x[0] / 2, x[1] / (8800 / 3)], [1, 1], 1e-6);
  });

  it("finds no point in two discs that are apart on a map", () => {
    const centres = [
      [5.4e6, 5.4e6],
      [5.4e6 + 10, 5.4e6],
    ];
    const [g, f] = centres.map((centre) => prox.translate(prox.l2Ball(1), centre));
    const { status, ray } = solve({ g, K: identity(2), f }, LIMIT);
    expect(status).toBe("infeasible");
    // The least of ⟨ray, x⟩ on the first disc is above the most on the second.
    expect(-10 * ray[0]).toBeGreaterThan(2 * Math.hypot(...ray));
  });

  it("finds no x that is at most 0 and at least 1e-4", () => {
    const g = prox.addLinear(prox.box(-Infinity, 0), [1]);
    const result = solve({ g, K: [[1]], f: prox.box(1e-4, Infinity) }, LIMIT);
    expect([result.status, ...result.ray]).toEqual(["infeasible", -1]);
  });

  it("makes y feasible where g is zero, and so has a true gap", () => {
    const model = exhibit("overlapping-groups");
    const { certificate, objective, gap } = solved(model.problem());
    expect(certificate).toBe("gap");
    expect(objective - gap).toBeLessThanOrEqual(model.optimum());
  });

  it("finds no control that keeps the masses within 0.5", () => {
    const problem = control(0.5)(new Random(1), (usual) => usual).problem();
    expect(solve(problem, LIMIT).status).toBe("infeasible");
  });

  const withTerms = (problem, change) => ({ ...problem, terms: problem.terms.map(change) });
  const larger = ({ K, f }, factor) => ({
    K: K.map((row) => scaled(row, factor)),
    f: prox.precompose(f, 1 / factor),
  });

  it.each([
    [
      "robust-lp",
      "in a box of ±1e12",
      (problem) => {
        const c = vector(50, new Random(1).normal);
        return { ...problem, g: prox.addLinear(prox.box(-1e12, 1e12), c) };
      },
    ],
    [
      "robust-lp",
      "with every second cone times 1000",
      (problem) => withTerms(problem, (term, k) => (k % 2 ? larger(term, 1000) : term)),
    ],
    [
      "overlapping-groups",
      "with its data times 100",
      (problem) =>
        withTerms(problem, (term, k) => {
          const { K, f } = k === 0 ? larger(term, 100) : term;
          return { K, f: prox.scale(f, 1e4) };
        }),
    ],
  ])("solves %s %s", (name, _, disguised) => {
    const model = exhibit(name);
    expect(errorOf(model, model.optimum(), solved(disguised(model.problem())).x)).toBeLessThan(
      ACCURACY,
    );
  });
});

describe.each([true, false])("linearProgram, with presolve %s,", (presolve) => {
  const options = { ...LIMIT, presolve };
  // biome-ignore format: a table
  const PROGRAMS = [
    ["borrows for a small shortfall on a large bill",
      { c: [0, 1.05, 1.2], A: [[1, 1, 1]], rowLower: 1e9 + 900, upper: [1e9, Infinity, Infinity] }, 945, [1e9, 900, 0]],
    ["blends to a purity in the sixth digit",
      { c: [580, 300], A: [[1, 1], [0.999999, 0.999998]], rowLower: [100, 99.99985], rowUpper: [100, Infinity] }, 44_000, [50, 50]],
    ["does not take rows that are parallel to 1e-8 for a contradiction",
      { c: [1, 0], A: [[1, -1], [-0.99999999, 1]], rowLower: [1, 0] }, 1e8, [1e8, 1e8 - 1]],
    ["follows rows that are parallel to 1e-5 to where they meet",
      { sense: "max", c: [1, 0], A: [[1, -1], [-0.99999, 1]], rowUpper: [0, 1] }, 1e5, [1e5, 1e5]],
  ];

  it.each(PROGRAMS)("%s", (_, program, optimum, best) => {
    const { status, exact, objective, x } = linearProgram(program, options);
    expect([status, exact]).toEqual(["optimal", true]);
    // The decimals of the data are rounded, and nearly parallel rows magnify that.
    expectClose(
      [objective / optimum, ...x.map((t, j) => (t + 1) / (best[j] + 1))],
      [1, ...best.map(() => 1)],
      1e-7,
    );
  });

  it.each([5412345.625, 1712345678.875])("pulls three points together that stand near %d", (at) => {
    // ½(x₀ − x₁)² + (x₀ − x₂)².
    // biome-ignore format: a matrix
    const Q = [[3, -1, -2], [-1, 1, 0], [-2, 0, 2]];
    const [lower, upper] = [
      [0, 5.1, 7.3],
      [0.7, 9, 9],
    ].map((side) => side.map((t) => at + t));
    const { status, objective, x } = quadraticProgram({ Q, c: [0, 0, 0], lower, upper }, options);
    expect([status, ...x]).toEqual(["optimal", upper[0], lower[1], lower[2]]);
    expectClose([objective], [(x[0] - x[1]) ** 2 / 2 + (x[0] - x[2]) ** 2], 1e-9);
  });

  it("returns the vertex itself", () => {
    // biome-ignore format: a matrix
    const A = [[3, 1], [7, 9], [8, 5], [3, 1]];
    const result = linearProgram(
      { sense: "max", c: [8, 12], A, rowUpper: [210, 300, 40, 180] },
      options,
    );
    expect([result.objective, ...result.x, result.violation]).toEqual([96, 0, 8, 0]);
  });

  it("takes supplies and demands that balance but for the rounding of their decimals", () => {
    // biome-ignore format: a matrix
    const A = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]];
    const b = [5.8, 690001.8, 6.4, 690001.2];
    const program = { c: [1, 6, 5, 3], A, rowLower: b, rowUpper: b };
    const { status, objective } = linearProgram(program, options);
    expect(status).toBe("optimal");
    expectClose([objective], [5.8 + 5 * 0.6 + 3 * 690001.2], 1e-6);
  });

  it("finds two million supplied to be one short", () => {
    // biome-ignore format: a matrix
    const A = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]];
    const rows = {
      rowLower: [-Infinity, -Infinity, 1e6, 1e6 + 1],
      rowUpper: [1e6, 1e6, Infinity, Infinity],
    };
    const { status, ray } = linearProgram({ c: [4, 6, 5, 3], A, ...rows }, options);
    expect(status).toBe("infeasible");
    expectClose(ray, [-1, -1, 1, 1], 1e-6);
    expect(dot([1e6, 1e6, 1e6, 1e6 + 1], ray)).toBeGreaterThan(0);
  });
});

describeWithData("Netlib's hard infeasible programs", () => {
  it.each(["qual", "klein3"])("%s is shown infeasible", (name) => {
    const model = readMps(readFileSync(dataPath(`../faults/programs/${name}.mps.gz`)));
    expect(linearProgram(model, { maxIterations: 100_000 }).status).toBe("infeasible");
  });
});
