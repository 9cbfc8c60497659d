import { adjoint, dense, gradient, multiplyAdjoint, product, selection } from "@grpda/linalg";
import * as m from "@grpda/model";
import * as prox from "@grpda/prox";
import { ConicProgram, entriesOf, single } from "../../frame/clarabel.js";
import {
  apply,
  dot,
  matrix,
  minus,
  norm1,
  norm2,
  type Rows,
  sumOf,
  transpose,
  type Vector,
  vector,
  worstOf,
} from "../../instances/arrays.js";
import type { Random } from "../../instances/random.js";
import { difference, differences, type Model, mostNegative, zeros } from "../model.js";

interface Data {
  readonly A: Rows;
  readonly b: Vector;
}

function observations(
  random: Random,
  m: number,
  n: number,
  truth: (j: number) => number,
  noise: number,
): Data {
  const A = matrix(m, n, random.normal);
  return { A, b: apply(A, vector(n, truth)).map((t) => t + noise * random.normal()) };
}

const residual = ({ A, b }: Data, x: Vector): number[] => minus(apply(A, x), b);
const squares = (data: Data, x: Vector): number => norm2(residual(data, x)) ** 2 / 2;
const misfit = ({ A, b }: Data, x: m.Vector): m.Convex =>
  m.sumSquares(m.times(A, x).minus(b)).times(0.5);

/** ½‖Ax − b‖², by AᵀA if A is tall, and else by residuals. Entries below rounding are dropped. */
function leastSquaresProgram({ A, b }: Data): ConicProgram {
  const program = new ConicProgram(zeros(A[0].length));
  for (const [i, row] of A.entries()) {
    const entries = entriesOf(row).filter(([, value]) => Math.abs(value) > Number.EPSILON);
    if (A.length >= row.length) program.expandedSquare(entries, b[i]);
    else program.square(entries, b[i]);
  }
  return program;
}

/** A support vector machine with C = 1. The intercept is last in x. */
export const supportVectors: Model = (random, sized) => {
  const n = sized(50);
  const { A, b } = observations(random, sized(1000), n, random.normal, 3);
  const [K, labels] = [A.map((row) => [...row, 1]), b.map((t) => (t + 0.5 > 0 ? 1 : -1))];
  return {
    problem: () => ({
      K,
      g: prox.separableSum([prox.squaredL2(), prox.zero()], [n, 1]),
      f: prox.hinge(labels),
    }),
    written() {
      const [w, intercept] = [m.variable(n), m.variable()];
      const loss = m.apply(prox.hinge(labels), m.times(A, w).plus(intercept));
      return { variables: [w, intercept], cost: loss.plus(m.sumSquares(w).times(0.5)) };
    },
    objective: (x) =>
      norm2(x.slice(0, n)) ** 2 / 2 +
      sumOf(K, (row, i) => Math.max(0, 1 - labels[i] * dot(row, x))),
    conic() {
      const program = new ConicProgram(zeros(n + 1));
      for (let j = 0; j < n; j++) program.curvature(j, j, 1);
      for (const [i, row] of K.entries()) {
        const loss = single(program.variable(1));
        program.range(loss, 0, Infinity);
        program.range([...entriesOf(row.map((t) => labels[i] * t)), ...loss], 1, Infinity);
      }
      return program;
    },
  };
};

export const fusedLasso: Model = (random, sized) => {
  const [n, levels] = [sized(1000), [0, 1, 0, -1, 0, 0.5, 0, 0]];
  const data = observations(random, sized(200), n, (j) => levels[Math.floor((8 * j) / n)], 1);
  return {
    problem: () => ({
      g: prox.l1(5),
      terms: [
        { K: data.A, f: prox.squaredDistance(data.b) },
        { K: gradient({ width: n }), f: prox.l1(100) },
      ],
    }),
    written() {
      const x = m.variable(n);
      const penalty = m
        .norm1(x)
        .times(5)
        .plus(m.norm1(x.slice(1).minus(x.slice(0, -1))).times(100));
      return { variables: [x], cost: misfit(data, x).plus(penalty) };
    },
    objective: (x) => squares(data, x) + 5 * norm1(x) + 100 * norm1(differences(x)),
    conic() {
      const program = leastSquaresProgram(data);
      for (let j = 0; j < n; j++) program.absolute(single(j), 5);
      for (let j = 1; j < n; j++) program.absolute(difference(j, j - 1), 100);
      return program;
    },
  };
};

export const isotonic: Model = (random, sized) => {
  const n = sized(200);
  const data = observations(random, sized(300), n, (j) => Math.sqrt(j / n), 2);
  return {
    problem: () => ({ K: data.A, g: prox.monotoneCone(), f: prox.squaredDistance(data.b) }),
    written() {
      const x = m.variable(n);
      return { variables: [x], cost: misfit(data, x), constraints: x.within(prox.monotoneCone()) };
    },
    objective: (x) => squares(data, x),
    violation: (x) => mostNegative(differences(x)),
    conic() {
      const program = leastSquaresProgram(data);
      for (let j = 1; j < n; j++) program.range(difference(j, j - 1), 0, Infinity);
      return program;
    },
  };
};

/** Unmixes a spectrum into overlapping peaks, by nonnegative least squares. */
export const unmixing: Model = (random, sized) => {
  const n = sized(200);
  const A = matrix(sized(500), n, (i, j) => Math.exp(-(((i - 2.5 * j) / 8) ** 2) / 2));
  const heights = vector(n, () => (random.chance(0.1) ? random.uniform() : 0));
  const b = apply(A, heights).map((t) => t + 0.01 * random.normal());
  return {
    problem: () => ({ K: A, g: prox.nonnegative(), f: prox.squaredDistance(b) }),
    written() {
      const x = m.variable(n, { lower: 0 });
      return { variables: [x], cost: misfit({ A, b }, x) };
    },
    objective: (x) => squares({ A, b }, x),
    violation: mostNegative,
    conic() {
      const program = leastSquaresProgram({ A, b });
      for (let j = 0; j < n; j++) program.range(single(j), 0, Infinity);
      return program;
    },
  };
};

const sparseSignal = (random: Random, m: number, n: number): Data =>
  observations(random, m, n, (j) => (j % 40 ? 0 : 1 + random.uniform()), 0.3);

/** min ‖x‖₁ with ‖Aᵀ(Ax − b)‖∞ ≤ 10. */
export const dantzig: Model = (random, sized) => {
  const { A, b } = sparseSignal(random, sized(150), sized(400));
  const columns = transpose(A);
  return {
    problem() {
      const K = dense(A);
      const f = prox.translate(prox.lInfinityBall(10), multiplyAdjoint(K, b));
      return { g: prox.l1(), K: product([adjoint(K), K]), f };
    },
    written() {
      const [x, K] = [m.variable(columns.length), dense(A)];
      const correlations = m.times(adjoint(K), m.times(K, x).minus(b));
      return {
        variables: [x],
        cost: m.norm1(x),
        constraints: m.normInfinity(correlations).atMost(10),
      };
    },
    objective: norm1,
    violation: (x) => worstOf(apply(columns, residual({ A, b }, x)), (t) => Math.abs(t) / 10 - 1),
    conic() {
      const program = new ConicProgram(zeros(columns.length));
      const r = A.map((row, i) => program.residual(entriesOf(row), b[i]));
      for (const [j, column] of columns.entries()) {
        program.absolute(single(j), 1);
        program.range(single(program.residual(column.map((value, i) => [r[i], value]))), -10, 10);
      }
      return program;
    },
  };
};

export const squareRootLasso: Model = (random, sized) => {
  const n = sized(400);
  const { A, b } = sparseSignal(random, sized(150), n);
  return {
    problem: () => ({ K: A, g: prox.l1(2.5), f: prox.translate(prox.l2(), b) }),
    written() {
      const x = m.variable(n);
      return { variables: [x], cost: m.norm2(m.times(A, x).minus(b)).plus(m.norm1(x).times(2.5)) };
    },
    objective: (x) => norm2(residual({ A, b }, x)) + 2.5 * norm1(x),
    conic() {
      const program = new ConicProgram(zeros(n));
      program.norm(
        A.map((row, i) => ({ entries: entriesOf(row), offset: -b[i] })),
        1,
      );
      for (let j = 0; j < n; j++) program.absolute(single(j), 2.5);
      return program;
    },
  };
};

/** Groups of 10 that overlap by 3. */
export const overlappingGroups: Model = (random, sized) => {
  const groups = vector(sized(70), (k) => vector(10, (j) => 7 * k + j));
  const n = 7 * groups.length + 3;
  const data = observations(random, sized(200), n, (j) => (j < sized(45) ? random.normal() : 0), 1);
  return {
    problem: () => ({
      g: prox.zero(),
      terms: [
        { K: data.A, f: prox.squaredDistance(data.b) },
        { K: selection(groups.flat(), n), f: prox.l21(10, 50) },
      ],
    }),
    written() {
      const x = m.variable(n);
      const penalty = m.total(groups.map((group) => m.norm2(x.pick(group))));
      return { variables: [x], cost: misfit(data, x).plus(penalty.times(50)) };
    },
    objective: (x) =>
      squares(data, x) + 50 * sumOf(groups, (group) => norm2(group.map((j) => x[j]))),
    conic() {
      const program = leastSquaresProgram(data);
      for (const group of groups)
        program.norm(
          group.map((j) => ({ entries: single(j) })),
          50,
        );
      return program;
    },
  };
};
