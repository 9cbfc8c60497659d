import { dense, sparse } from "@grpda/linalg";
import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, minus, scaled, sum, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { Design } from "../../src/design/design.js";
import { Target } from "../../src/design/target.js";
import { InputError, lasso } from "../../src/index.js";
import { Judge } from "../../src/lasso/judge.js";
import { LassoSolver } from "../../src/lasso/lasso-solver.js";
import { screen } from "../../src/lasso/working-set.js";
import { expectCertified } from "./certified.js";

const centred = (v) => Array.from(v, (entry) => entry - sum(v) / v.length);

function asSparse(rows) {
  const entries = rows.flatMap((row, i) => row.map((value, j) => [i, j, value]));
  const [rowIndices, columnIndices, values] = transpose(entries);
  return sparse({ rows: rows.length, columns: rows[0].length, rowIndices, columnIndices, values });
}

const asMatrixFree = (rows) => ({
  rows: rows.length,
  columns: rows[0].length,
  apply: (x, out) => out.set(times(rows, x)),
  applyAdjoint: (y, out) => out.set(times(transpose(rows), y)),
});
const FORMS = [dense, asSparse, asMatrixFree, (rows) => dense(rows, { backend: "plain" })];

const mapColumns = (K, change) => transpose(transpose(K).map(change));
const TWISTS = {
  "nothing special": () => ({}),
  "duplicate columns": ({ K }) => ({ K: K.map((row) => [...row, ...row, -row[0]]) }),
  "constant and zero columns": ({ K }) => ({ K: K.map((row) => [0.1, ...row, 0, 7]) }),
  "rank 2": ({ K }, random) => {
    const mixes = random.matrix(K[0].length, 2);
    return { K: random.matrix(K.length, 2).map((row) => times(mixes, row)) };
  },
  "ties from small integers": ({ K, b }) => ({
    K: K.map((row) => row.map(Math.round)),
    b: b.map(Math.round),
    lambda: 1,
  }),
  "zero weights": ({ K }, random) => ({ weights: K[0].map(() => random.integer(0, 3)) }),
  "λ = 0": () => ({ lambda: 0 }),
  "a tiny λ": ({ lambda }) => ({ lambda: 1e-4 * lambda }),
  "K times 1e8": ({ K, lambda }) => ({ K: K.map((row) => scaled(row, 1e8)), lambda: 1e8 * lambda }),
  "K times 1e-8": ({ K, lambda }) => ({
    K: K.map((row) => scaled(row, 1e-8)),
    lambda: 1e-8 * lambda,
  }),
  "b times 1e8": ({ b, lambda }) => ({ b: scaled(b, 1e8), lambda: 1e8 * lambda }),
  "b times 1e-8": ({ b, lambda }) => ({ b: scaled(b, 1e-8), lambda: 1e-8 * lambda }),
  "columns from 1e-4 to 1e4": ({ K }, random) => ({
    K: mapColumns(K, (column) => scaled(column, 10 ** random.uniform(-4, 4))),
  }),
};

function randomProblem(seed, twist = TWISTS["nothing special"]) {
  const random = seeded(seed);
  const K = random.matrix(random.integer(1, 40), random.integer(1, 40));
  const b = [...random.vector(K.length)];
  const lambda = 10 ** random.uniform(-2.5, 0) * maxAbs(times(transpose(K), b));
  const problem = { K, b, lambda, intercept: seed % 3 === 0 };
  return { ...problem, ...twist(problem, random) };
}

const solved = ({ K, b, ...settings }, options, form = dense) =>
  lasso(form(K), b, { ...settings, ...options });
const TRIALS = 24;

describe.each(Object.keys(TWISTS))("with %s", (name) => {
  it("the certificate holds when recomputed, and a warm start from the answer ends at once", () => {
    for (let seed = 0; seed < TRIALS; seed++) {
      const problem = randomProblem(seed, TWISTS[name]);
      const form = FORMS[seed % FORMS.length];
      const result = solved(problem, { tolerance: 1e-9, maxIterations: 500 }, form);
      expectCertified(problem, result, 1e-9);
      const again = solved(problem, { tolerance: 1e-9, x0: result.x, y0: result.y }, form);
      expect(again).toMatchObject({ status: "optimal", iterations: 0 });
    }
  });
});

it.each([
  { polish: false },
  { polish: false, screening: false },
  { polish: false, workingSet: false },
  { polish: false, workingSet: false, screening: false },
  { method: "grpda-l" },
  { method: "agrpda-l", gamma: 0.1 },
  { method: "pda-l", restart: true, polish: true },
])("%o reaches a certificate too", (options) => {
  for (const twist of ["nothing special", "zero weights", "constant and zero columns"]) {
    for (let seed = 0; seed < 4; seed++) {
      const problem = randomProblem(seed, TWISTS[twist]);
      const result = solved(problem, options);
      expectCertified(problem, result, 1e-6);
      expect(result.method).toBe(options.method ?? "grpda-l");
    }
  }
});

describe("closed forms", () => {
  it.each([
    ["K = 0 and b = 0", [[0, 0]], [0], 1, [0, 0], 0],
    ["K = 0, b = 0 and λ = 0", [[0, 0]], [0], 0, [0, 0], 0],
    ["K = 0", [[0], [0]], [3, 4], 1, [0], 12.5],
    [
      "a zero column",
      [
        [1, 0],
        [0, 0],
      ],
      [3, 1],
      1,
      [2, 0],
      3,
    ],
    [
      "K = I",
      [
        [1, 0],
        [0, 1],
      ],
      [3, 0.5],
      1,
      [2, 0],
      2.625,
    ],
    [
      "λ = λ_max",
      [
        [1, 0],
        [0, 1],
      ],
      [3, 0.5],
      3,
      [0, 0],
      4.625,
    ],
    [
      "λ above λ_max",
      [
        [1, 0],
        [0, 1],
      ],
      [3, 0.5],
      1e300,
      [0, 0],
      4.625,
    ],
  ])("%s", (_, K, b, lambda, x, objective) => {
    for (const method of ["auto", "grpda-l"]) {
      const result = lasso(K, b, { lambda, method, tolerance: 1e-13 });
      expect(result.status).toBe("optimal");
      expectClose(result.x, x, method === "auto" ? 1e-12 : 1e-6);
      expect(result.objective).toBeCloseTo(objective, 11);
    }
  });

  it.each(FORMS)("constant columns explain nothing beside an intercept", (form) => {
    for (const method of ["auto", "grpda-l"]) {
      const result = lasso(
        form([
          [0.1, 0.7],
          [0.1, 0.7],
          [0.1, 0.7],
        ]),
        [1, 2, 6],
        { lambda: 1, intercept: true, method },
      );
      expect(result).toMatchObject({ status: "optimal", x: Float64Array.of(0, 0), intercept: 3 });
    }
  });

  it("a constant target is all intercept", () => {
    const result = lasso([[1], [2], [4]], [0.1, 0.1, 0.1], { lambda: 0, intercept: true });
    expect(result.status).toBe("optimal");
    expectClose([...result.x, result.intercept], [0, 0.1], 1e-15);
  });

  it.each([dense, asSparse])(
    "an offset of 1e9 in the columns and the target moves only the intercept",
    (form) => {
      const { K, b } = randomProblem(5, TWISTS["ties from small integers"]);
      const options = { lambda: 0.7, intercept: true, tolerance: 1e-12 };
      const far = lasso(
        form(K.map((row) => row.map((entry) => entry + 1e9))),
        b.map((entry) => entry + 1e9),
        options,
      );
      expect(far.status).toBe("optimal");
      expect(far.objective / lasso(K, b, options).objective).toBeCloseTo(1, 11);
    },
  );

  it("nearly dependent unpenalised columns are not taken for dependent", () => {
    const K = [
      [1, 1],
      [1, 1],
      [1, 1 + 1e-9],
    ];
    const result = lasso(K, [0, 0, 1], { lambda: 0, maxIterations: 200 });
    expect(result.objective - result.gap).toBeLessThan(1e-6);
    expect(result.status === "optimal").toBe(result.objective < 1e-6);
  });
});

describe("a run that is cut short", () => {
  const problem = randomProblem(1, TWISTS["a tiny λ"]);
  it.each([
    ["iteration-limit", 3, { maxIterations: 3 }],
    ["iteration-limit", 250, { maxIterations: 250, tolerance: 0 }],
    ["time-limit", 0, { timeLimit: 0 }],
    [
      "stopped",
      4,
      {
        stop: ({ iteration, y, KTy }) =>
          iteration === 4 && maxAbs(minus(KTy, times(transpose(problem.K), y))) < 1e-12,
      },
    ],
  ])("says %s after %i iterations, with a gap that is true", (status, iterations, options) => {
    const result = solved(problem, options);
    expect(result).toMatchObject({ status, iterations });
    expect(result.objective - result.gap).toBeLessThanOrEqual(
      solved(problem, { tolerance: 1e-10 }).objective * (1 + 1e-12),
    );
  });
});

it.each([1e-170, 1e170])("refuses data of size %d, whose squares a double cannot hold", (size) => {
  for (const intercept of [false, true]) {
    const options = { lambda: 0, intercept };
    expect(() => lasso([[1], [2]], [size, 3 * size], options)).toThrow(
      "The target is too large or too small",
    );
    for (const form of [dense, asSparse]) {
      expect(() =>
        lasso(
          form([
            [1, size],
            [1, 2 * size],
          ]),
          [1, 3],
          options,
        ),
      ).toThrow("Column 1 of");
    }
  }
});

it("gives the same bits each time", () => {
  const [first, second] = [0, 1].map(() => ({ ...solved(randomProblem(2)), seconds: 0 }));
  expect(first).toEqual(second);
});

it("screening sets aside most zeros near the answer, and never a nonzero", () => {
  let [screened, zeros] = [0, 0];
  for (let seed = 0; seed < 20; seed++) {
    const { K, b, lambda } = randomProblem(seed);
    const { x } = lasso(K, b, { lambda, screening: false, tolerance: 1e-12 });
    const design = new Design(dense(K), false);
    const judge = new Judge(design, new Target(Float64Array.from(b), false));
    judge.begin(lambda, new Float64Array(x.length).fill(1), { tolerance: 0, absoluteTolerance: 0 });
    const isScreened = new Uint8Array(x.length);
    for (const share of [0, 0.9, 0.99, 0.99999]) {
      screen(
        judge.offer(judge.at(x.map((entry) => share * entry))),
        judge.penalised,
        design.norms,
        isScreened,
      );
    }
    expect(x.filter((entry, j) => entry !== 0 && isScreened[j])).toHaveLength(0);
    screened += sum(isScreened);
    zeros += x.filter((entry) => entry === 0).length;
  }
  expect(screened).toBeGreaterThan(0.7 * zeros);
});

it("a solver follows a path down from λ_max with few iterations", () => {
  const random = seeded(3);
  const [K, b] = [random.matrix(50, 200), random.vector(50)];
  const solver = new LassoSolver(
    new Design(dense(K), true),
    new Target(b, true),
    new Float64Array(200).fill(1),
  );
  const lambdaMax = maxAbs(times(transpose(K), centred(b)));
  let iterations = 0;
  for (let k = 0; k < 30; k++) {
    const lambda = lambdaMax * 0.8 ** k;
    const result = solver.solve(lambda, { tolerance: 1e-10 });
    expectCertified({ K, b, lambda, intercept: true }, result, 1e-10);
    iterations += result.iterations;
  }
  expect(iterations).toBeLessThan(100);
});

it.each([
  [[1, 2], { lambda: 1 }, "b has 2 entries but needs 1, because K is 1×2"],
  [[Number.NaN], { lambda: 1 }, "b[0] is NaN"],
  [[1], { lambda: -1 }, "lambda is -1"],
  [[1], {}, "needs the option lambda"],
  [[1], undefined, "needs the option lambda"],
  [[1], { lambda: 1, weights: [1, -2] }, "weights[1] is -2"],
  [[1], { lambda: 1, weights: [1] }, "weights has 1 entries"],
  [[1], { lambda: 1, intercept: 1 }, "intercept is 1"],
  [[1], { lambda: 1, lamda: 1 }, 'Unknown option "lamda"'],
  [[1], { lambda: 9, psi: 2 }, "psi is 2"],
  [[1], { lambda: 9, x0: [1] }, "x0 has 1 entries"],
])("refuses bad input, case %#", (b, options, message) => {
  expect(() => lasso([[1, 2]], b, options)).toThrow(InputError);
  expect(() => lasso([[1, 2]], b, options)).toThrow(message);
});
