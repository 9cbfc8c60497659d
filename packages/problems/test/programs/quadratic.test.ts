import { readFileSync } from "node:fs";
import { readQps } from "@grpda/io";
import { describe, expect, it } from "vitest";
import { dot, expectClose, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { linearProgram, quadraticProgram } from "../../src/index.js";

/** A program built around its solution: the first rows and the last bounds bind. */
function planted(seed, columns = 12, rows = 7) {
  const random = seeded(seed);
  const [B, A] = [random.matrix(columns + 2, columns), random.matrix(rows, columns)];
  const Q = transpose(B).map((column) => times(transpose(B), column));
  const x = random.vector(columns).map((entry, j) => (j < columns - 3 ? 1 + Math.abs(entry) : 0));
  const duals = random.vector(rows).map((entry, i) => (i < 4 ? -1 - Math.abs(entry) : 0));
  const reducedCosts = x.map((entry) => (entry === 0 ? random.uniform(1, 2) : 0));
  const [Qx, ATy] = [times(Q, x), times(transpose(A), duals)];
  const c = Qx.map((entry, j) => ATy[j] + reducedCosts[j] - entry);
  const rowUpper = times(A, x).map((entry, i) => entry + (i < 4 ? 0 : 1));
  return {
    program: { Q, c, A, rowUpper },
    x,
    duals,
    reducedCosts,
    objective: dot(x, Qx) / 2 + dot(c, x),
  };
}

describe("a planted solution", () => {
  it.each([1, 2, 3, 4, 5])("is recovered to rounding with its duals, seed %d", (seed) => {
    const { program, x, duals, reducedCosts, objective } = planted(seed);
    const result = quadraticProgram(program, { maxIterations: 300 });
    expect(result).toMatchObject({ status: "optimal", exact: true });
    expectClose([...result.x, ...result.duals], [...x, ...duals], 1e-10);
    expectClose([...result.reducedCosts, result.objective], [...reducedCosts, objective], 1e-9);
  });

  it("is the same as a maximum, with the duals' signs turned", () => {
    const { program, x, duals, objective } = planted(6);
    const negated = (v) => Array.from(v, (entry: number) => -entry);
    const maximum = { ...program, Q: program.Q.map(negated), c: negated(program.c), constant: 5 };
    const result = quadraticProgram({ ...maximum, sense: "max" });
    expectClose(
      [...result.x, ...result.duals, result.objective],
      [...x, ...negated(duals), 5 - objective],
      1e-9,
    );
  });

  it.each([{ factorize: false }, { polish: false }, { method: "grpda-l", factorize: false }])(
    "is found by iteration alone with %o",
    (options) => {
      const { program, x } = planted(7);
      const result = quadraticProgram(program, { ...options, maxIterations: 20_000 });
      expect(result).toMatchObject({ status: "optimal", solvedBy: "iteration" });
      expectClose(result.x, x, 1e-5);
    },
  );

  it("survives presolve, which moves a fixed column's part of Q into the costs", () => {
    const { program, x } = planted(8);
    const [lower, upper] = [0, Infinity].map((bound) =>
      x.map((entry, j) => (j < 2 ? entry : bound)),
    );
    expectClose(quadraticProgram({ ...program, lower, upper }).x, x, 1e-10);
  });

  it("is solved again, with other bounds, from an earlier result", () => {
    const { program } = planted(9, 40, 30);
    let warmStart = quadraticProgram(program);
    for (const room of [0.01, 0.02, 0.03]) {
      const next = { ...program, rowUpper: program.rowUpper.map((bound) => bound + room) };
      const cold = quadraticProgram(next);
      warmStart = quadraticProgram(next, { warmStart });
      expectClose(warmStart.x, cold.x, 1e-9);
      expect(warmStart.factorizations).toBeLessThan(cold.factorizations);
    }
  });
});

it("tells an unbounded program from one that only its curvature bounds", () => {
  const Q = [
    [1, -1],
    [-1, 1],
  ];
  const unbounded = quadraticProgram({ Q, c: [-1, 0] });
  expect(unbounded.status).toBe("unbounded");
  expectClose(unbounded.ray, [1, 1]);
  expect(quadraticProgram({ Q, c: [-1, 1] }).objective).toBeCloseTo(-0.5, 12);
});

it("proves a program infeasible", () => {
  const program = {
    Q: [
      [2, 1],
      [1, 2],
    ],
    A: [
      [1, 1],
      [1, 1],
    ],
    rowLower: [2, -Infinity],
    rowUpper: [Infinity, 1],
  };
  const { status, ray } = quadraticProgram(program);
  expect(status).toBe("infeasible");
  expectClose(ray, [1, -1]);
});

it.each([
  [
    {
      Q: [
        [1, 2],
        [2, 1],
      ],
    },
    "positive semidefinite, but xᵀQx is negative",
  ],
  [
    {
      Q: [
        [1e12, 2],
        [2, 1e-12],
      ],
    },
    "positive semidefinite, but xᵀQx is negative",
  ],
  [
    {
      Q: [
        [1, 1.000001],
        [1.000001, 1],
      ],
    },
    "positive semidefinite",
  ],
  [
    {
      Q: [
        [1, 0],
        [0, -1e-9],
      ],
      columnNames: ["a", "b"],
    },
    'Q["b"]["b"] is -1e-9',
  ],
  [
    {
      Q: [
        [0, 1],
        [1, 5],
      ],
    },
    "Q[0][0] is 0 while its row is not",
  ],
  [
    {
      Q: [
        [1, 0],
        [0, 1],
      ],
      sense: "max",
    },
    "negative semidefinite for a maximum",
  ],
  [
    {
      Q: [
        [2, 1],
        [0, 2],
      ],
    },
    "both triangles, but Q[0][1] is 1 and Q[1][0] is 0",
  ],
  [{ Q: [[1, 0]] }, "square, but is 1×2"],
])("refuses a bad Q, case %#", (program, message) => {
  expect(() => quadraticProgram({ c: [1, 1], ...program })).toThrow(message);
});

it("does not call an optimum exact if Q is semidefinite only as printed", () => {
  const result = quadraticProgram({
    Q: [
      [1, 1.000001],
      [1.000001, 1],
    ],
    c: [-1, -2],
    upper: 5,
  });
  expect(result).toMatchObject({ status: "optimal", exact: false });
});

it("is not what linearProgram does with a Q", () => {
  expect(() => linearProgram({ Q: [[1]], c: [1] })).toThrow("goes to quadraticProgram");
});

describeWithData("programs of Maros and Mészáros", () => {
  const names = [
    "CVXQP2_S",
    "DPKLO1",
    "DUAL1",
    "DUALC8",
    "HS268",
    "PRIMALC1",
    "QAFIRO",
    "QE226",
    "VALUES",
  ];
  it.each(names)("%s reaches its published optimum", (name) => {
    const file = `${name}.qps.gz`;
    const result = quadraticProgram(readQps(readFileSync(dataPath(`qp/${file}`))), {
      maxIterations: 1000,
    });
    const { objective } = readReference("qp")[file];
    expect(result.status).toBe("optimal");
    expect(Math.abs(result.objective - objective)).toBeLessThan(1e-6 * (1 + Math.abs(objective)));
  });
});
