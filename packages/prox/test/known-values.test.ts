import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import * as P from "../src/index.js";

const vector = (...entries) => Float64Array.from(entries);

test("the prox of the conjugate of ℓ1 may be written in place", () => {
  const v = vector(0.1);
  P.conjugate(P.l1()).prox(v, 3, v);
  expect(v[0]).toBe(0.1);
});

test("value and prox of a translated ℓ1 agree on the centre", () => {
  const f = P.translate(P.l1(), [1, 2]);
  expect(f.value(vector(1, 2))).toBe(0);
  expect(P.prox(f, [4, 2.5])).toEqual(vector(3, 2));
});

test("Huber is x²/2 up to delta", () => {
  expect(P.prox(P.huber(1), [1.5, 3])).toEqual(vector(0.75, 2));
});

test("the simplex projection loses nothing to a huge offset", () => {
  expectClose(P.prox(P.simplex(), [0.5, 0.2, -1, 0.6]), [0.4, 0.1, 0, 0.5], 1e-15);
  expect(P.prox(P.simplex(), [1e15 + 0.5, 1e15, 0])).toEqual(vector(0.75, 0.25, 0));
  expect(P.prox(P.simplex(), [1e300, -1e300, 1e300])).toEqual(vector(0.5, 0, 0.5));
});

test.each([
  ["l1", P.l1(2), [2, -2]],
  ["l2", P.l2(5), [3, -4]],
  ["lInfinity", P.lInfinity(2), [0, -2]],
  ["l21", P.l21(2, 5), [3, -4]],
  ["sortedL1", P.sortedL1([3, 1]), [1, -3]],
  ["sparseGroup", P.sparseGroup(2, 1, 5), [4, -5]],
  ["totalVariation1d", P.totalVariation1d(2), [2, -2]],
  ["sumOfLargest", P.sumOfLargest(1), [1, 0]],
  ["nuclear", P.nuclear(1, 2, 5), [3, -4]],
  ["huber", P.huber(2), [2, -2]],
  ["logistic", P.logistic(), [0, -1]],
  ["hinge", P.hinge(), [0, -1]],
  ["logSumExp", P.logSumExp(), [1, 0]],
  ["scale", P.scale(P.l1(), 3), [3, -3]],
])(
  "the conjugate prox of %s keeps its digits where Moreau's identity has none",
  (_, f, expected) => {
    for (const size of [1e20, 1e200]) {
      expectClose(P.prox(P.conjugate(f), [3 * size, -4 * size]), expected, 1e-14);
    }
  },
);

describe.each([1e-12, 1, 1e12])("with data of size %d", (unit) => {
  test.each([
    ["box", P.box(-unit, unit), [1, 0]],
    ["point", P.point([unit, 0]), [1, 0]],
    ["simplex", P.simplex(unit), [0.5, 0.5]],
    ["cappedSimplex", P.cappedSimplex(unit, 0.6 * unit), [0.6, 0.4]],
    ["l1Ball", P.l1Ball(unit), [0.5, -0.5]],
    ["l2Ball", P.l2Ball(unit), [0.6, 0.8]],
    ["l2InfinityBall", P.l2InfinityBall(2, unit), [0.6, 0.8]],
    ["lInfinityBall", P.lInfinityBall(unit), [1, 0]],
    ["nuclearBall", P.nuclearBall(2, 2, unit), [0.5, 0, 0, 0.5]],
    ["halfSpace", P.halfSpace([1, 1], unit), [0.5, 0.5]],
    ["affineSet", P.affineSet([[1, 1]], [unit]), [0.5, 0.5]],
    ["secondOrderCone", P.secondOrderCone(), [5, 3, 4], 1],
    ["psdCone", P.psdCone(2), [1, -1, -1, 1], 1],
    ["monotoneCone", P.monotoneCone(), [1, 1]],
    ["exponentialCone", P.exponentialCone(), [1, 1, Math.E]],
    ["translate", P.translate(P.l2Ball(unit), 2 * unit), [3, 2]],
  ])("%s forgives rounding and nothing more", (_, set, boundary, index = 0) => {
    const pushed = (by) =>
      Float64Array.from(boundary, (t, i) => unit * t * (i === index ? 1 + by : 1));
    expect(set.value(pushed(2 * Number.EPSILON))).toBe(0);
    expect(set.value(pushed(1e-12))).toBe(Infinity);
  });
});

test("the conjugate prox of a box with infinite bounds is the dual step of a linear program", () => {
  const rows = P.box([-Infinity, 1, -Infinity, 2], [3, Infinity, Infinity, 2]);
  expect(P.prox(P.conjugate(rows), [7, 7, 7, 7], 2)).toEqual(vector(1, 0, 0, 3));
  expect(P.prox(P.conjugate(rows), [-7, -7, -7, -7], 2)).toEqual(vector(0, -9, 0, -11));
  expect(rows.conjugateValue(vector(1, -2, 0, 3))).toBe(7);
  expect(rows.conjugateValue(vector(1, -2, 1e-300, 3))).toBe(Infinity);
});

test("the pinball loss of predictions is least at the quantile", () => {
  const loss = P.translate(P.pinball(1 - 0.8), [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  const values = [7, 8, 9].map((prediction) => loss.value(new Float64Array(9).fill(prediction)));
  expect(values.indexOf(Math.min(...values))).toBe(1);
});

test("a matrix of ones is factorised, though each reflection leaves only rounding", () => {
  const ones = new Float64Array(64 * 64).fill(1);
  expectClose(
    P.prox(P.nuclear(64, 64, 16), ones),
    ones.map(() => 0.75),
  );
  expectClose(P.prox(P.psdCone(64), ones), ones);
});

test("total variation has its known answer, and fuses everything at a huge step", () => {
  expectClose(P.prox(P.totalVariation1d(0.1), [0, 1, 0, 1]), [0.1, 0.8, 0.2, 0.9], 1e-15);
  expectClose(P.prox(P.totalVariation1d(), [0, 1, 0, 2], 1e30), [0.75, 0.75, 0.75, 0.75], 0);
});

test("parameters are copied", () => {
  const weights = vector(1, 2);
  const [f, g] = [P.l1(weights), P.translate(P.l1(), weights)];
  weights.fill(9);
  expect([f.value(vector(1, 1)), g.value(vector(1, 2))]).toEqual([3, 0]);
});

test("a matrix may be rows, a Matrix or an operator", () => {
  const swap = (x, out) => out.set([x[1], x[0]]);
  const rows = [
    [0, 1],
    [1, 0],
  ];
  for (const Q of [
    rows,
    new Matrix(rows),
    { rows: 2, columns: 2, apply: swap, applyAdjoint: swap },
  ]) {
    expectClose(P.prox(P.precomposeOrthogonal(P.l1([1, 2]), Q), [5, 5]), [3, 4]);
    expectClose(P.prox(P.leastSquares(Q, [2, 4]), [0, 0]), [2, 1]);
  }
});

test("zero matrices give constants and the whole space", () => {
  expect(P.leastSquares([[0, 0]], [2]).value(vector(3, 4))).toBe(2);
  expectClose(P.prox(P.quadraticForm([[0]], [1]), [3]), [2]);
  expect(P.prox(P.affineSet([[0, 0]], [0]), [3, 4])).toEqual(vector(3, 4));
});

test("an affine set keeps an equation in tiny units", () => {
  const set = P.affineSet(
    [
      [1e9, 0, 0],
      [0, 1e-9, 0],
    ],
    [1e9, 2e-9],
  );
  expectClose(P.prox(set, [5, 5, 5]), [1, 2, 5]);
});

test("a value is right where only a square inside it is out of range", () => {
  const [y, c] = [vector(3e-170), 1e-170];
  const values = [
    P.huber(10, c).conjugateValue(y),
    P.elasticNet(1e-200, c).conjugateValue(y),
    P.addQuadratic(P.zero(), 1 / c).value(y),
    P.moreauEnvelope(P.point(), c).value(y),
  ];
  expectClose(
    values.map((value) => value / c),
    [4.5, 4.5, 4.5, 4.5],
  );
});

test("the divergence reaches its minimiser at a step whose product with the counts overflows", () => {
  expect(P.prox(P.kullbackLeibler(1e100), [0], 1e300)[0] / 1e100).toBeCloseTo(1, 12);
});
