import { dense, sparse } from "@grpda/linalg";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { InputError, linearProgram } from "../../src/index.js";

/** Hillier and Lieberman's glass works: the optimum is 36 at (2, 6), with duals (0, 1.5, 1). */
const WORKS = {
  sense: "max",
  c: [3, 5, 1],
  A: [
    [1, 0, 0],
    [0, 2, 1],
    [3, 2, 1],
  ],
  rowUpper: [4, 12, 18],
} as const;
const works = (changes = {}, options = {}) =>
  linearProgram({ ...structuredClone(WORKS), ...changes } as never, {
    tolerance: 1e-10,
    ...options,
  });

describe.each([true, false])("statuses, with presolve %s", (presolve) => {
  const run = (program) => linearProgram(program, { presolve, maxIterations: 20_000 });

  test.each([1, 1e9, 1e-9])("a feasible row times %d is met", (a) => {
    const result = run({ c: [1, 0], A: [[a, a]], rowLower: [a], rowUpper: [a] });
    expect(result).toMatchObject({ status: "optimal", certificate: "kkt", method: "halpern" });
    expectClose([result.objective, ...result.x], [0, 0, 1], 1e-5);
  });

  test("free variables run off along (−2, 1)", () => {
    const A = [
      [1, 2],
      [3, 2],
    ];
    const result = run({
      c: [1, 1],
      A,
      rowLower: [5, -Infinity],
      rowUpper: [5, 8],
      lower: -Infinity,
    });
    expect(result).toMatchObject({ status: "unbounded", certificate: "ray", objective: -Infinity });
    expectClose(result.ray, [-1, 0.5], 1e-8);
    expect(result.rowValues[0]).toBeCloseTo(5, 4);
  });

  test("no rows, and no columns", () => {
    expect(run({ c: [1], lower: -Infinity })).toMatchObject({
      status: "unbounded",
      ray: Float64Array.of(-1),
    });
    expect(run({ c: [1, -2], A: [], upper: 3, constant: 1 }).objective).toBeCloseTo(-5, 5);
    expect(run({ c: [], constant: 7 })).toMatchObject({ status: "optimal", objective: 7 });
    const A = { rows: 1, columns: 0, rowIndices: [], columnIndices: [], values: [] };
    expect(run({ c: [], A, rowLower: 1 }).status).toBe("infeasible");
  });

  test("a program with a ray and no feasible point is infeasible", () => {
    const A = [
      [1, -1, 0],
      [1, -1, 0],
    ];
    const result = run({ c: [-1, -1, -1], A, rowLower: [1, -Infinity], rowUpper: [Infinity, 0] });
    expect(result.status).toBe("infeasible");
    expectClose(result.ray, [1, -1], 1e-8);
  });

  test("crossed bounds are named", () => {
    const crossed = { status: "infeasible", crossedBounds: { of: "column", index: 1 } };
    expect(run({ c: [1, 1], lower: [0, 2], upper: 1 })).toMatchObject(crossed);
    const row = run({ c: [1], A: [[1]], rowLower: 2, rowUpper: 1 });
    expect(row.crossedBounds).toEqual({ of: "row", index: 0 });
  });

  test("one huge right-hand side hides no other row", () => {
    const A = [
      [1, 1, 0],
      [1, 1, 0],
      [0, 1, 1],
    ];
    const rowLower = [1, -Infinity, -Infinity];
    expect(run({ c: [0, 0, 0], A, rowLower, rowUpper: [Infinity, 0.5, 1e12] }).status).toBe(
      "infeasible",
    );
  });

  test("a huge bound or constant costs no accuracy", () => {
    for (const changes of [{ upper: 1e15 }, { upper: 1e30 }, { constant: 1e12 }]) {
      const result = run({ ...WORKS, ...changes });
      expect(result.status).toBe("optimal");
      expectClose(result.x, [2, 6, 0], 1e-4);
    }
  });

  test("solutions that are merely huge are not taken for a ray", () => {
    // xₖ₊₁ = 4xₖ from x₀ = 1, as a lower bound and then as an upper one.
    const c = Array.from({ length: 20 }, (_, j) => Number(j === 19));
    const A = c.map((_, i) => c.map((_, j) => (j === i ? 1 : j === i - 1 ? -4 : 0)));
    const b = c.map((_, i) => Number(i === 0));
    for (const result of [run({ c, A, rowLower: b }), run({ sense: "max", c, A, rowUpper: b })]) {
      expect(["optimal", "iteration-limit"]).toContain(result.status);
      if (result.status === "optimal") expect(result.objective / 4 ** 19).toBeCloseTo(1, 4);
    }
  });

  test("rounding in the data is not infeasibility", () => {
    const rowLower = [0.1 + 0.2];
    expect(run({ c: [1], A: [[1]], rowLower, upper: 0.3 }).status).toBe("optimal");
  });
});

describe("duals and reduced costs", () => {
  test.each([true, false])(
    "are slopes of the objective in either sense, presolve %s",
    (presolve) => {
      const most = works({}, { presolve });
      expectClose([most.objective, ...most.x], [36, 2, 6, 0], 1e-7);
      expectClose([...most.duals, ...most.reducedCosts], [0, 1.5, 1, 0, 0, -1.5], 1e-7);
      expect(works({ rowUpper: [4, 13, 18] }).objective).toBeCloseTo(36 + 1.5, 7);
      expect(works({ lower: [0, 0, 1] }).objective).toBeCloseTo(36 - 1.5, 7);
      const least = works({ sense: "min", c: [-3, -5, -1] }, { presolve });
      expectClose([...least.duals, ...least.reducedCosts], [0, -1.5, -1, 0, 0, 1.5], 1e-7);
    },
  );

  test("come by name, whatever the names are", () => {
    const rowNames = ["__proto__", "two words", "constructor"];
    const { byName, x, duals } = works({ rowNames, columnNames: ["a", "b", "c"] });
    expect(byName?.x).toEqual({ a: x[0], b: x[1], c: x[2] });
    expect(Object.entries(byName?.duals ?? {})).toEqual(
      rowNames.map((name, i) => [name, duals[i]]),
    );
    expect(works().byName).toBeUndefined();
  });
});

describe("options", () => {
  test("a warm start at the answer needs no iteration", () => {
    expect(works({}, { x0: [2, 6, 0], y0: [0, 1.5, 1] })).toMatchObject({
      status: "optimal",
      iterations: 0,
    });
  });

  test("a limit returns figures of the returned point, and says that they fall short", () => {
    const result = works({ constant: 2 }, { maxIterations: 5 });
    expect(result).toMatchObject({ status: "iteration-limit", iterations: 5 });
    expect(result.error).toBeGreaterThan(result.threshold);
    expect(result.objective).toBeCloseTo(3 * result.x[0] + 5 * result.x[1] + result.x[2] + 2, 12);
    expect(works({}, { timeLimit: 0 }).status).toBe("time-limit");
  });

  test("callbacks see the caller's variables and sense", () => {
    const objectives: number[] = [];
    works({}, { onProgress: ({ objective }) => objectives.push(objective) });
    expect(objectives.at(-1)).toBeCloseTo(36, 7);
    const stop = ({ x, y }) => Math.abs(x[1] - 6) + Math.abs(y[1] - 1.5) < 1e-3;
    expect(works({}, { stop }).status).toBe("stopped");
  });

  test.each(["grpda", "grpda-l", "pda", "pda-l", "halpern"])("the method %s", (method) => {
    const result = works({}, { method, maxIterations: 2000 });
    expect(result).toMatchObject({ status: "optimal", method });
    expect(result.objective).toBeCloseTo(36, 7);
    expect(result.products).toBeGreaterThanOrEqual(2 * result.iterations);
  });

  test("integer columns need relax", () => {
    expect(() => works({ integerColumns: [1] })).toThrow(/relax is needed.*integer columns/);
    expect(works({ integerColumns: [1] }, { relax: true }).status).toBe("optimal");
  });
});

test("A may be in any form, and no input is changed", () => {
  const entries = { rowIndices: [0, 1, 1, 2, 2, 2, 2], columnIndices: [0, 1, 2, 0, 1, 2, 0] };
  const triplets = { rows: 3, columns: 3, ...entries, values: [1, 2, 1, 1, 2, 1, 2] };
  const K = dense(WORKS.A as never);
  const plain = {
    rows: 3,
    columns: 3,
    apply: K.apply.bind(K),
    applyAdjoint: K.applyAdjoint.bind(K),
  };
  const vectors = { c: Float64Array.from(WORKS.c), rowUpper: Float64Array.from(WORKS.rowUpper) };
  const before = structuredClone(vectors);
  for (const A of [triplets, sparse(triplets), K, plain]) {
    expect(works({ ...vectors, A }).objective).toBeCloseTo(36, 7);
  }
  expect(vectors).toEqual(before);
});

test.each([
  [{ c: [1, 2] }, {}, "c has 2 entries but needs 3"],
  [{ c: [1, Number.NaN, 1] }, {}, "c[1] is NaN"],
  [{ A: [[1, Infinity, 0]] }, {}, "A[0][1]"],
  [{ rowUpper: [1, 2] }, {}, "rowUpper has 2 entries but needs 3"],
  [{ rowUpper: [1, null, 2] }, {}, "rowUpper[1] is null"],
  [{ rowUpper: undefined }, {}, "without rowLower or rowUpper"],
  [{ rowUpper: null }, {}, "rowUpper is null"],
  [{ rowLower: null }, {}, "rowLower is null"],
  [
    { lower: null },
    {},
    "lower is null, but must be a number below 1e+20: -Infinity means no bound",
  ],
  [{ upper: null }, {}, "upper is null"],
  [{ A: undefined, rowUpper: 4 }, {}, "there is no A"],
  [{ lower: Infinity }, {}, "lower is Infinity"],
  [
    { A: { rows: 2, columns: 3, apply() {}, applyAdjoint: (_, out) => out.fill(Number.NaN) } },
    {},
    "A[0][0] is NaN",
  ],
  [{ upper: [1, Number.NaN, 1] }, {}, "upper[1] is NaN"],
  [{ sense: "maximize" }, {}, 'sense is "maximize"'],
  [{ b: [1, 2, 3] }, {}, 'Unknown field "b"'],
  [{ columnNames: ["a", "b", "a"] }, {}, 'columnNames[2] is "a"'],
  [{}, { y0: [1] }, "y0 has 1 entries but needs 3"],
  [{}, { presolved: true }, 'Unknown option "presolved"'],
  [{}, { average: true }, "average"],
])("bad input %j %j is refused", (changes, options, message) => {
  expect(() => works(changes, options)).toThrow(InputError);
  expect(() => works(changes, options)).toThrow(message);
});
