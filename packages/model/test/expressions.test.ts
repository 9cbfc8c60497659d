import { multiply, multiplyAdjoint } from "@grpda/linalg";
import { countEntries } from "@grpda/linalg/internal";
import { expect, test } from "vitest";
import { dot, expectClose, times as matrixTimes, maxAbs, sum } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { Lowering } from "../src/compile/lowering.js";
import { operatorOf } from "../src/compile/operators.js";
import { Evaluation } from "../src/graph/evaluation.js";
import { minimize, parameter, stack, times, total, variable } from "../src/index.js";
import { matrixFree } from "./support.js";

const ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];
const X = variable([2, 3], { lower: ROWS, upper: ROWS });
const fixed = minimize(X.sum());

test.each([
  ["at", X.at(1, -1), 6],
  ["flat at", X.at(3), 4],
  ["slice", X.slice(1, -2), [2, 3, 4]],
  ["pick", X.pick([5, 0, 5]), [6, 1, 6]],
  ["row", X.row(1), [4, 5, 6]],
  ["column", X.column(1), [2, 5]],
  ["diagonal", X.diagonal(), [1, 5]],
  ["transpose", X.transpose().row(2), [3, 6]],
  ["rowSums", X.rowSums(), [6, 15]],
  ["columnSums", X.columnSums(), [5, 7, 9]],
  ["dot", X.dot(ROWS), 91],
  ["a scalar, repeated", X.at(0).minus(X.row(0)).negated(), [0, 1, 2]],
  ["a matrix on the left", times([[1, -1]], X), [-3, -3, -3]],
  ["a matrix on all entries", times([[1, 0, 0, 0, 0, 1]], X), [7]],
  ["a matrix on the right", times(X, [[1], [0], [2]]), [7, 16]],
  ["a vector on the right", times(X, [1, 0, 2]), [7, 16]],
  ["a matrix parameter", times(parameter([2, 2], { value: [0, 1, 2, 0] }), X.column(0)), [4, 2]],
  ["stack", stack([X.at(1), [7, 8], 9]), [2, 7, 8, 9]],
  ["total", total([1, X.row(0), X.at(0)]), [3, 4, 5]],
  ["an empty total", total([]), 0],
])("%s", (_, e, expected) => {
  expect(fixed.value(e)).toEqual(
    typeof expected === "number" ? expected : Float64Array.from(expected),
  );
});

test("data is copied, and so is a value", () => {
  const b = [1, 1, 1];
  const e = X.row(0).plus(b);
  b[0] = 100;
  fixed.value(e).fill(0);
  expect(fixed.value(e)).toEqual(Float64Array.of(2, 3, 4));
});

/** A random graph of expressions, each beside its value at one point in plain arithmetic. */
function randomExpression(random, pool, steps) {
  const choose = (list) => list[random.integer(0, list.length - 1)];
  const map = ({ e, v }, rows, wrap = (A) => A) => {
    const A = random.matrix(rows, v.length).map((row) => row.map((a) => a / Math.sqrt(v.length)));
    return { e: times(wrap(A), e), v: matrixTimes(A, v) };
  };
  const moves = [
    (a) => map(a, choose([1, 3, 70])),
    (a) => map(a, choose([3, 70]), matrixFree),
    ({ e, v }) => ({ e: e.times(-0.5).plus(1), v: v.map((t) => 1 - t / 2) }),
    ({ e, v }) => ({ e: stack([e.sum()]), v: [sum(v)] }),
    ({ e, v }) => ({
      e: e.minus(e.sum().times(1 / v.length)),
      v: v.map((t) => t - sum(v) / v.length),
    }),
    ({ e, v }) => ({
      e: e.times(v.map((_, i) => Math.sin(i))),
      v: v.map((t, i) => t * Math.sin(i)),
    }),
    ({ e, v }) => {
      const picks = Array.from({ length: choose([3, 70]) }, () => random.integer(0, v.length - 1));
      return { e: e.pick(picks), v: picks.map((i) => v[i]) };
    },
    ({ e, v }) => {
      const other = choose(pool.filter((b) => b.v.length === v.length));
      return { e: e.plus(other.e.times(0.5)), v: v.map((t, i) => t + other.v[i] / 2) };
    },
    ({ e, v }) => {
      const other = choose(pool.slice(0, 3));
      return { e: stack([other.e, e]), v: [...other.v, ...v] };
    },
  ];
  for (let step = 0; step < steps; step++) {
    pool.push(choose([...moves, moves[7], moves[7]])(choose(pool.slice(-3))));
  }
  return pool.at(-1);
}

test("the operator and the slopes of a random expression agree with plain arithmetic", () => {
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const pool = [3, 70, 70].map((size) => ({ e: variable(size), v: [...random.vector(size)] }));
    const nodes = pool.map(({ e }) => e.node);
    const x = pool.flatMap(({ v }) => v);
    const { e, v } = randomExpression(random, pool, 1 + (seed % 8));
    const constants = new Evaluation();
    const lowering = new Lowering([e.node], nodes, constants);
    const K = operatorOf(lowering.forms[0], lowering);
    const offset = constants.of(e.node);
    const tolerance = 1e-11 * (1 + maxAbs(v));
    expectClose(
      multiply(K, x).map((t, i) => t + offset[i]),
      v,
      tolerance,
    );

    const y = random.vector(v.length);
    const slopes = constants.slopesOf(e.dot(y).node);
    const gradient = nodes.flatMap((node) => [
      ...(slopes.get(node) ?? new Float64Array(node.size)),
    ]);
    expectClose(multiplyAdjoint(K, y), gradient, 1e-11 * (1 + maxAbs(gradient)));
    expect(Math.abs(dot(gradient, x) + dot(y, offset) - dot(y, v))).toBeLessThan(100 * tolerance);
  }
});

function operatorFor(e) {
  const lowering = new Lowering([e.node], [], new Evaluation());
  return { K: operatorOf(lowering.forms[0], lowering), lowering };
}

test("an operator on a whole variable is passed on as it is, and not applied", () => {
  const K = matrixFree([
    [1, 2],
    [3, 4],
  ]);
  expect(operatorFor(times(K, variable(2)).minus(1)).K).toBe(K);
  expect(K.products).toBe(0);
});

test("an operator is applied once, however many rows pick from its product", () => {
  const K = matrixFree(seeded(1).matrix(50, 4));
  const Kx = times(K, variable(4));
  multiply(
    operatorFor(stack(Array.from({ length: 49 }, (_, i) => Kx.at(i).minus(Kx.at(i + 1))))).K,
    [1, 2, 3, 4],
  );
  expect(K.products).toBe(1);
});

test("x − mean(x) is not made dense", () => {
  const x = variable(100_000);
  const { K } = operatorFor(x.minus(x.sum().times(1e-5)));
  expect(maxAbs(multiply(K, new Float64Array(1e5).fill(3)))).toBeLessThan(1e-9);
});

test("a running balance has entries in proportion to its length", () => {
  const entriesAt = (n) => {
    const x = variable(n);
    const balances = [x.at(0)];
    for (let t = 1; t < n; t++) balances.push(balances[t - 1].plus(x.at(t)));
    return countEntries(operatorFor(stack(balances)).K);
  };
  expect(entriesAt(4000) / entriesAt(2000)).toBeLessThan(2.1);
});
