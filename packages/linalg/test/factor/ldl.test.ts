import { Matrix } from "ml-matrix";
import { SparseMatrix } from "ml-sparse-matrix";
import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, minus, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import * as linalg from "../../src/index.js";
import { countEntries } from "../../src/internal.js";
import { matrixOf, range } from "../operators/oracles.js";
import { SHAPES, saddleMatrix } from "./systems.js";

const { analyzeLdl, InputError, ldl } = linalg;
const band = (n, diagonal, beside) =>
  matrixOf(n, n, (i, j) => (i === j ? diagonal : Math.abs(i - j) === 1 ? beside : 0));

function laplacian(grid) {
  const D = linalg.gradient(grid);
  return linalg.product([linalg.adjoint(D), D]);
}

describe.each(["simd", "plain"])("on the %s path", (backend) => {
  it("solves −u″ = 2, whose solution is a parabola", () => {
    const u = ldl(band(99, 2, -1), { backend }).solve(Array(99).fill(2));
    expectClose(
      u,
      range(99).map((i) => (i + 1) * (99 - i)),
      1e-10,
    );
  });

  it("solves a quasi-definite system whose rows are shuffled, and in mixed units", () => {
    const random = seeded(5);
    const { K, P } = SHAPES["sparse, with P"](random);
    const M = saddleMatrix({ K, P }, Array(90).fill(1), Array(50).fill(1e-3));
    const order = range(140).map((i) => (37 * i) % 140);
    const units = order.map(() => 10 ** random.integer(-6, 6));
    const mixed = matrixOf(140, 140, (i, j) => M[order[i]][order[j]] * (units[i] * units[j]));
    const truth = random.vector(140);
    const x = ldl(mixed, { backend }).solve(
      times(
        mixed,
        truth.map((t, i) => t / units[i]),
      ),
    );
    expectClose(
      x.map((t, i) => t * units[i]),
      truth,
      1e-9,
    );
  });

  it("refines away the error of tiny pivots in a KKT matrix", () => {
    const random = seeded(6);
    const K = random.matrix(20, 60);
    const M = saddleMatrix(
      { K },
      range(60).map((j) => (j < 10 ? 1e-10 : 1)),
      Array(20).fill(1e-10),
    );
    const b = random.vector(80);
    expect(maxAbs(minus(times(M, ldl(M, { backend }).solve(b)), b))).toBeLessThan(1e-13);
  });
});

it("takes a matrix in every form, and through the algebra", () => {
  const rows = [
    [3, -1],
    [-1, 3],
  ];
  const listing = {
    ...linalg.identity(2),
    forEachNonzero(visit) {
      for (const [i, j, value] of [
        [1, 1, 3],
        [0, 1, -1],
        [0, 0, 1],
        [1, 0, -1],
        [0, 0, 2],
      ])
        visit(i, j, value);
    },
  };
  const algebra = linalg.sum([laplacian({ width: 2 }), linalg.scaled(linalg.identity(2), 2)]);
  for (const M of [
    rows,
    new Matrix(rows),
    new SparseMatrix(rows),
    linalg.dense(rows),
    algebra,
    listing,
  ]) {
    expectClose(ldl(M).solve([1, 5]), [1, 2]);
  }
  expect(countEntries(listing)).toBe(4);
  expectClose(ldl(linalg.scaled(rows, -1)).solve([1, 5]), [-1, -2]);
  expect([...ldl(rows).solve([0, 0])].map(Math.abs)).toEqual([0, 0]);
});

it("knows its cost first: an arrow does not fill, and a dense matrix takes n³/3", () => {
  const arrow = matrixOf(50, 50, (i, j) => (i === j ? 60 : i === 0 || j === 0 ? 1 : 0));
  expect(analyzeLdl(arrow)).toMatchObject({ entries: 49, flops: 98 });
  const full = analyzeLdl(matrixOf(30, 30, (i, j) => (i === j ? 2 : 1)));
  expect(full).toMatchObject({ entries: 435, flops: (30 ** 3 - 30) / 3 });
  expect(full.bytes).toBeGreaterThan(8 * 435);
  expectClose(full.factorize().solve(Array(30).fill(31)), Array(30).fill(1));
});

it("changes over to other values, fewer entries, other signs and new places", () => {
  const factor = ldl(band(40, 4, 1));
  const truth = seeded(7).vector(40);
  const full = matrixOf(40, 40, (i, j) => 1 / (1 + Math.abs(i - j)));
  for (const M of [band(40, 3, -1), band(40, 2, 0), band(40, -5, 2), full, band(40, 4, 1)]) {
    factor.refactorize(M);
    expectClose(factor.solve(times(M, truth)), truth);
  }
});

it("keeps the last matrix when a new one is refused", () => {
  const factor = ldl(band(4, 3, 1));
  for (const M of [band(4, 1, 2), matrixOf(4, 4, (i, j) => (i === j ? 1 : 2)), band(5, 3, 1)]) {
    expect(() => factor.refactorize(M)).toThrow(InputError);
    expectClose(factor.solve([4, 5, 5, 4]), [1, 1, 1, 1]);
  }
});

it.each([2, 7, 30])(
  "solves a singular system only if it has a solution, on a grid of %i",
  (width) => {
    const M = laplacian({ width, height: width });
    const factor = ldl(M);
    const b = linalg.multiply(M, seeded(8).vector(width ** 2));
    expectClose(linalg.multiply(M, factor.solve(b)), b, 1e-11);
    expect(() => factor.solve(b.map((entry) => entry + 1))).toThrow("M is singular");
  },
);

it.each([
  ["M is 1×2, but must be square", () => ldl([[1, 2]])],
  [
    "M[0][1] is 0 and M[1][0] is 1, but M must be symmetric",
    () =>
      ldl([
        [2, 0],
        [1, 2],
      ]),
  ],
  [
    "M[1][1] is 0",
    () =>
      ldl([
        [2, 1],
        [1, 0],
      ]),
  ],
  ["not definite or quasi-definite", () => ldl(band(2, 1, 2))],
  ["M[0][0] is NaN", () => ldl([[Number.NaN]])],
  ["Row 0 of M overflows", () => ldl(linalg.scaled([[1e300]], 1e300))],
  ["known only through its products", () => ldl(linalg.dct({ width: 4 }))],
  ["known only through its products", () => ldl({ ...linalg.identity(2) })],
  [
    "M.rowIndices[0] is 5",
    () => ldl({ ...linalg.identity(2), forEachNonzero: (visit) => visit(5, 0, 1) }),
  ],
  ["b has 1 entries but needs 2", () => ldl(band(2, 3, 1)).solve([1])],
  ['Unknown option "order"', () => ldl([[1]], { order: "natural" })],
])("refuses bad input: %s", (message, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
