import { Matrix, MatrixSelectionView } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose, maxAbs, minus, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import * as P from "../src/index.js";
import { lowRank, matrix, numbers } from "./table/row.js";

const range = (n) => Array.from({ length: n }, (_, i) => i);
const transpose = (A) => range(A[0].length).map((j) => A.map((row) => row[j]));
const gram = (A) => transpose(A).map((column, _, columns) => times(columns, column));
const ratios = (x, y) => Array.from(x, (entry, i) => entry / y[i]);
const ones = (n) => new Array(n).fill(1);

/** The matrix whose row i has `stencil[k]` in the column `place(i, k)`. */
function triplets(rows, columns, stencil, place = (i, k) => i + k) {
  const A = { rows, columns, rowIndices: [], columnIndices: [], values: [] };
  for (let i = 0; i < rows; i++) {
    for (const [k, value] of stencil.entries()) {
      const j = place(i, k);
      if (j < 0 || j >= columns) continue;
      A.rowIndices.push(i);
      A.columnIndices.push(j);
      A.values.push(value);
    }
  }
  return A;
}
const banded = (n, stencil) => triplets(n, n, stencil, (i, k) => i + k - (stencil.length >> 1));
/** Neighbours on a ring, whose corners make the band as wide as the matrix. */
const ring = (n, middle) => triplets(n, n, [-1, middle, -1], (i, k) => (i + k - 1 + n) % n);

/** The same matrix, known by its products alone. */
function operatorOf({ rows, columns, rowIndices, columnIndices, values }) {
  const through = (to, from) => (x, out) => {
    out.fill(0);
    for (let k = 0; k < values.length; k++) out[to[k]] += values[k] * x[from[k]];
  };
  const [apply, applyAdjoint] = [
    through(rowIndices, columnIndices),
    through(columnIndices, rowIndices),
  ];
  return { rows, columns, apply, applyAdjoint };
}
function productOf(A, x, member = "apply") {
  const out = new Float64Array(member === "apply" ? A.rows : A.columns);
  operatorOf(A)[member](x, out);
  return out;
}

describe("columns in any units", () => {
  const A = range(60).map((i) => [1, 1.7e9 + 60 * i]);
  const b = range(60).map((i) => 20 + 0.1 * i);
  const fit = Float64Array.of(20 - 1.7e9 / 600, 1 / 600);

  test("a line is fitted to timestamps", () => {
    const f = P.leastSquares(A, b);
    expect(f.value(fit)).toBeLessThan(1e-15);
    expect(Math.abs(f.conjugateValue(new Float64Array(2)))).toBeLessThan(1e-15);
    const p = P.prox(f, [0, 0], 1e30);
    expectClose(ratios(p, fit), [1, 1], 1e-9);
    expect(f.value(p)).toBeLessThan(1e-15);
  });

  test("timestamps determine a point, and a wrong reading contradicts them", () => {
    expectClose(ratios(P.prox(P.affineSet(A, b), [5, 5]), fit), [1, 1], 1e-9);
    expect(() =>
      P.affineSet(
        A,
        b.map((t, i) => (i === 7 ? t + 1e-3 : t)),
      ),
    ).toThrow("contradict");
  });

  test("an affine set keeps equations that one large column would hide", () => {
    const rows = [
      [1e20, 1, 0],
      [1e20, 2, 0],
      [0, 1, 1],
    ];
    expectClose(ratios(P.prox(P.affineSet(rows, [3, 5, 5]), [0, 0, 0]), [1e-20, 2, 3]), ones(3));
  });

  describe.each([8, 201])("with %i columns from 1e-12 to 1e12", (n) => {
    const units = range(n).map((j) => 10 ** (((7 * j) % 25) - 12));
    const B = matrix(n + 40, n).map((row) => row.map((entry, j) => entry * units[j]));
    const x = units.map((unit, j) => (1 + (j % 3)) / unit);

    test.each([
      ["leastSquares", () => P.leastSquares(B, times(B, x))],
      [
        "quadraticForm",
        () =>
          P.quadraticForm(
            gram(B),
            times(gram(B), x).map((t) => -t),
          ),
      ],
      ["affineSet", () => P.affineSet(B, times(B, x))],
    ])("%s finds every entry of its minimiser", (_, make) => {
      expectClose(ratios(P.prox(make(), new Float64Array(n), 1e60), x), ones(n), 1e-10);
    });
  });

  describe.each([4, 300])("a singular quadratic of %i columns", (n) => {
    // ½u²(x₀ − x₁)² + ½v² Σ xⱼ², which is flat along (1, 1, 0, …). `last` ties x₁ to x₂.
    const squares = (u, v, last) =>
      range(n - 1).map((i) =>
        range(n).map((j) => (i === 0 ? ([u, -u, last * v][j] ?? 0) : j === i + 1 ? v : 0)),
      );

    test.each([
      [1, 1, 0],
      [1e-8, 1e8, 0],
      [1e-8, 1e8, 1],
      [1e8, 1e-8, 1],
    ])("has a conjugate that sees a slope along its flat direction: %d, %d, %d", (u, v, last) => {
      const B = squares(u, v, last);
      const inRange = range(n).map((j) => [u, -u][j] ?? v);
      const outside = inRange.with(1, -u * (1 - 1e-6));
      for (const f of [P.quadraticForm(gram(B)), P.leastSquares(B, new Float64Array(n - 1))]) {
        const tilted = (slope) => P.addLinear(f, slope).conjugateValue(new Float64Array(n));
        expect(f.conjugateValue(Float64Array.from(inRange)) / ((n - 1 - last) / 2)).toBeCloseTo(
          1,
          9,
        );
        expect(tilted(inRange)).toBeLessThan(n);
        expect([f.conjugateValue(Float64Array.from(outside)), tilted(outside)]).toEqual([
          Infinity,
          Infinity,
        ]);
      }
    });
  });

  test("a column that repeats in other units is still dependent", () => {
    const rows = matrix(5, 2).map(([s, t]) => [1e-6 * s, 3e12 * t, 1e12 * t]);
    const p = P.prox(P.leastSquares(rows, times(rows, [1e6, 1e-12, 0])), [0, 0, 0], 1e60);
    expectClose(ratios(p, [1e6, 0.9e-12, 0.3e-12]), ones(3), 1e-10);
  });

  test("small entries that are only rounding do not make Q indefinite", () => {
    const f = P.quadraticForm([
      [1e-30, -1e-9],
      [-1e-9, 1],
    ]);
    expectClose(P.prox(f, [4, 4]), [4, 2], 1e-8);
  });
});

describe("a large quadratic", () => {
  const n = 1e5;
  const v = numbers(n);

  test.each([
    ["a band", banded(n, [1, -4, 6, -4, 1]), 1e3],
    ["a ring", ring(n, 2), 0.3],
  ])("on %s has p + step·Qp = v", (_, Q, step) => {
    const f = P.quadraticForm(Q);
    const p = P.prox(f, v, step);
    const image = productOf(Q, p);
    expect(maxAbs(p.map((entry, i) => entry + step * image[i] - v[i]))).toBeLessThan(1e-11);
    expect(f.decompose(n)).toMatchObject({ isProxIterative: true });
    expect(f.decompose(n).Q.values).toHaveLength(Q.values.length);
  });

  test("of second differences is read from their products, and has the normal equations", () => {
    const D = triplets(n - 2, n, [1, -2, 1]);
    const b = v.subarray(2);
    const f = P.leastSquares(operatorOf(D), b);
    const p = P.prox(f, v, 1600);
    const slope = productOf(D, minus(productOf(D, p), b), "applyAdjoint");
    expect(maxAbs(p.map((entry, i) => entry + 1600 * slope[i] - v[i]))).toBeLessThan(1e-9);
    expect(P.scale(P.separableSum([f, P.l1([1])]), 2).decompose(n + 1).isProxIterative).toBe(true);
  });

  test.each([
    ["a definite band", () => P.quadraticForm(banded(250, [-1, 2.5, -1]), numbers(250))],
    ["a definite ring", () => P.quadraticForm(ring(1100, 3))],
    [
      "tall least squares",
      () =>
        P.leastSquares(
          triplets(300, 250, [3, 1], (i, k) => (i + k) % 250),
          numbers(300),
        ),
    ],
  ])("keeps the laws: %s", (_, make) => {
    const f = make();
    const points = [1, 1e-6, 1e6].map((unit, k) =>
      seeded(k)
        .vector(f.size)
        .map((t) => unit * t),
    );
    expect(f.strongConvexity).toBeGreaterThan(0.2);
    expect(P.checkLaws(f, { points, steps: [1e-8, 1, 1e8] })).toEqual([]);
  });

  test("that is singular has a conjugate that is finite on its range alone", () => {
    const Q = ring(250, 2);
    const [f, x] = [P.quadraticForm(Q), numbers(250)];
    const y = productOf(Q, x);
    expect(f.strongConvexity).toBe(0);
    expect(f.conjugateValue(y) / f.value(x)).toBeCloseTo(1, 12);
    expect(f.conjugateValue(y.map((t) => t + 1e-9))).toBe(Infinity);
  });

  test("agrees with the small one that it repeats", () => {
    const [A, b] = [lowRank(3, 5), numbers(3)];
    const large = triplets(300, 500, range(5), (i, k) => 5 * Math.floor(i / 3) + k);
    large.values = range(100).flatMap(() => A.flat());
    const f = P.leastSquares(
      large,
      range(100).flatMap(() => [...b]),
    );
    const blocks = P.separableSum(new Array(100).fill(P.leastSquares(A, b)));
    expectClose(P.prox(f, numbers(500), 7), P.prox(blocks, numbers(500), 7), 1e-12);
  });

  test("ends on any input, and never hides a NaN", () => {
    const f = P.leastSquares(triplets(249, 260, [1, -1]), numbers(249));
    const [x, out] = [numbers(260), new Float64Array(260)];
    for (const step of [1e-300, 1e30, 1e300]) expect(maxAbs(P.prox(f, x, step))).toBeLessThan(100);
    for (const step of [0, Infinity, Number.NaN]) f.prox(x, step, out);
    x[259] = Number.NaN;
    f.prox(x, 1, out);
    expect([out[0], f.value(x), f.conjugateValue(x)]).toEqual([Number.NaN, Number.NaN, Number.NaN]);
  });

  test.each([
    ["a band", banded(5000, [-1, 1.99999, -1])],
    ["a ring", ring(5000, 1.99)],
  ])("is refused if it is indefinite: %s", (_, Q) => {
    expect(() => P.quadraticForm(Q)).toThrow("Q must be positive semidefinite, but xᵀQx is");
  });
});

describe("the matrix of a quadratic", () => {
  const listed = {
    rows: 2,
    columns: 2,
    rowIndices: [1, 0, 0, 0],
    columnIndices: [1, 0, 1, 0],
    values: [3, 1, 2, 1],
  };
  const { rowIndices, columnIndices, values } = listed;
  const forEachNonzero = (visit) => values.map((t, k) => visit(rowIndices[k], columnIndices[k], t));

  test.each([
    ["triplets with repeats", listed],
    ["an operator", operatorOf(listed)],
    ["an operator with entries", { ...operatorOf(listed), forEachNonzero }],
    [
      "a sparse matrix",
      {
        rows: 2,
        columns: 2,
        getNonZeros: () => ({ rows: rowIndices, columns: columnIndices, values }),
      },
    ],
    [
      "a view",
      new MatrixSelectionView(
        new Matrix([
          [3, 0],
          [2, 2],
        ]),
        [1, 0],
        [1, 0],
      ),
    ],
  ])("may be %s, and gives the value exactly", (_, A) => {
    expect(P.quadraticForm(A, [1, 0]).value(Float64Array.of(1, 2))).toBe(10);
    expect(P.leastSquares(A, [1, 3]).value(Float64Array.of(1, 2))).toBe(17);
  });

  test("is read rightly from an operator whose entries cancel on a comb", () => {
    const A = triplets(300, 400, [1, -2, 1], (i, k) => i + 7 * k);
    const x = numbers(400);
    expect(P.leastSquares(operatorOf(A), productOf(A, x)).value(x)).toBeLessThan(1e-25);
  });

  test.each([
    [{ rows: 0 }, "Q.rows must be a whole number ≥ 1, but is 0."],
    [{ values: undefined }, "Q.values must be an array of numbers, but is undefined."],
    [{ rowIndices: [0] }, "Q.rowIndices.length must be 4, but is 1."],
    [
      { columnIndices: [1, 0, 2, 0] },
      "Q.columnIndices[2] must be a whole number from 0 to 1, but is 2.",
    ],
    [{ values: [3, 1, Infinity, 1] }, "Q[0][1] must be a finite number, but is Infinity."],
  ])("is checked: %j", (change, message) => {
    expect(() => P.quadraticForm({ ...listed, ...change })).toThrow(message);
  });

  test("is refused if it is huge and has no pattern to read", () => {
    const total = (x, out) => out.fill(x.reduce((sum, t, j) => sum + t * Math.sin(j), 0));
    const A = { rows: 2e4, columns: 2e4, apply: total, applyAdjoint: total };
    expect(() => P.quadraticForm(A)).toThrow("Q is too large to be read from its products");
  });
});
