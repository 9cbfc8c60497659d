import { identity, kronecker } from "@grpda/linalg";
import * as m from "@grpda/model";
import * as prox from "@grpda/prox";
import { ConicProgram, type Entries, entriesOf, negated, single } from "../../frame/clarabel.js";
import {
  apply,
  dot,
  matrix,
  minus,
  norm2,
  sumOf,
  times,
  total,
  type Vector,
  vector,
  worstOf,
} from "../../instances/arrays.js";
import { largestSize, type Model, mostNegative, triplets, valueAt, zeros } from "../model.js";

const normalised = (weights: Vector): number[] => weights.map((t) => t / total(weights));

/** A long-only portfolio under a factor model: min 5·variance − return. */
export const portfolio: Model = (random, sized) => {
  const { normal, uniform } = random;
  const n = sized(1000);
  const F = matrix(sized(30), n, (i) => (i > 0 ? 0.03 * normal() : 0.16 * (1 + 0.3 * normal())));
  const variances = vector(n, () => (0.1 + 0.3 * uniform()) ** 2);
  const costs = vector(n, () => -(0.06 + 0.03 * normal()));
  return {
    problem: () => ({
      g: prox.addLinear(prox.simplex(), costs),
      terms: [
        { K: F, f: prox.squaredL2(10) },
        { K: identity(n), f: prox.squaredL2(times(variances, 10)) },
      ],
    }),
    written() {
      const x = m.variable(n, { lower: 0 });
      const variance = m
        .sumSquares(m.times(F, x))
        .plus(m.sumSquares(x.times(variances.map(Math.sqrt))));
      return {
        variables: [x],
        cost: variance.times(5).plus(x.dot(costs)),
        constraints: x.sum().equals(1),
      };
    },
    objective: (x) =>
      5 * (norm2(apply(F, x)) ** 2 + sumOf(x, (t, j) => variances[j] * t * t)) + dot(costs, x),
    violation: (x) => Math.max(mostNegative(x), Math.abs(total(x) - 1)),
    conic() {
      const program = new ConicProgram(costs);
      for (const factor of F) program.square(entriesOf(factor), 0, 10);
      for (let j = 0; j < n; j++) {
        program.curvature(j, j, 10 * variances[j]);
        program.range(single(j), 0, Infinity);
      }
      program.range(vector(n, single).flat(), 1, 1);
      return program;
    },
  };
};

/** Steers six masses on springs with three forces. x holds the states, and then the forces. */
export function control(stateLimit: number): Model {
  return (random, sized) => {
    const [h, steps] = [0.2, sized(50)];
    const spring = (i: number, j: number): number => (i === j ? -2 : Number(Math.abs(i - j) === 1));
    const velocity = matrix(6, 12, (i, j) => (j < 6 ? h * spring(i, j) : Number(j - 6 === i)));
    const A = [...matrix(6, 12, (i, j) => Number(i === j) + h * velocity[i][j]), ...velocity];
    const B = matrix(12, 3, (i, j) => (i % 6 === 2 * j ? (i < 6 ? h * h : h) : 0));
    const start = vector(12, (i) => (i < 6 ? 3 * random.uniform() - 1.5 : 0));
    const states = 12 * steps;
    const moved = (row: Vector, first: number): Entries =>
      entriesOf(row).map(([j, value]) => [first + j, -value]);
    const dynamics = vector(states, (k): Entries => {
      const [t, i] = [Math.floor(k / 12), k % 12];
      return [[k, 1], ...(t > 0 ? moved(A[i], 12 * (t - 1)) : []), ...moved(B[i], states + 3 * t)];
    });
    const [K, b] = [triplets(dynamics, 15 * steps), [...apply(A, start), ...zeros(states - 12)]];
    const limit = (j: number): number => (j < states ? stateLimit : 0.5);
    const weight = (j: number): number => (j < states ? 2 : 0.2);
    const block = (j: number): prox.ConvexFunction =>
      prox.addQuadratic(prox.box(-limit(j), limit(j)), weight(j));
    return {
      problem: () => ({
        g: prox.separableSum([block(0), block(states)], [states, 3 * steps]),
        K,
        f: prox.point(b),
      }),
      written() {
        const X = m.variable([steps, 12], { lower: -stateLimit, upper: stateLimit });
        const U = m.variable([steps, 3], { lower: -0.5, upper: 0.5 });
        const constraints = vector(steps, (t) =>
          X.row(t).equals(m.times(A, t > 0 ? X.row(t - 1) : start).plus(m.times(B, U.row(t)))),
        );
        return {
          variables: [X, U],
          cost: m.sumSquares(X).plus(m.sumSquares(U).times(0.1)),
          constraints,
        };
      },
      objective: (x) => sumOf(x, (t, j) => (weight(j) / 2) * t * t),
      violation: (x) =>
        Math.max(
          worstOf(dynamics, (row, i) => Math.abs(valueAt(row, x) - b[i])),
          worstOf(x, (t, j) => Math.abs(t) - limit(j)),
        ),
      conic() {
        const program = new ConicProgram(zeros(K.columns));
        for (const [i, row] of dynamics.entries()) program.range(row, b[i], b[i]);
        for (let j = 0; j < K.columns; j++) {
          program.curvature(j, j, weight(j));
          program.range(single(j), -limit(j), limit(j));
        }
        return program;
      },
    };
  };
}

/** The distribution of most entropy with given moments, of which the first is its total. */
export const maximumEntropy: Model = (random, sized) => {
  const n = sized(1000);
  const p = normalised(vector(n, () => Math.exp(2 * random.normal())));
  const A = matrix(sized(20) + 1, n, (i) => (i > 0 ? random.normal() : 1));
  const F = matrix(sized(10), n, random.normal);
  const [b, h] = [apply(A, p), apply(F, p)];
  return {
    problem: () => ({
      g: prox.negativeEntropy(),
      terms: [
        { K: A, f: prox.point(b) },
        { K: F, f: prox.box(-Infinity, h) },
      ],
    }),
    written() {
      const x = m.variable(n);
      const constraints = [m.times(A, x).equals(b), m.times(F, x).atMost(h)];
      return { variables: [x], cost: m.apply(prox.negativeEntropy(), x), constraints };
    },
    objective: (x) => sumOf(x, (t) => (t > 0 ? t * Math.log(t) : 0)),
    violation: (x) =>
      Math.max(
        mostNegative(x),
        largestSize(minus(apply(A, x), b)),
        mostNegative(minus(h, apply(F, x))),
      ),
    conic() {
      const program = new ConicProgram(zeros(n));
      for (let j = 0; j < n; j++) {
        const entropy = { entries: single(program.variable(-1)) };
        program.inExponentialCone(entropy, { entries: single(j) }, { entries: [], offset: 1 });
      }
      for (const [i, row] of A.entries()) program.range(entriesOf(row), b[i], b[i]);
      for (const [i, row] of F.entries()) program.range(entriesOf(row), -Infinity, h[i]);
      return program;
    },
  };
};

/** Moves mass between two clouds of points, at the squared distance. */
export const transport: Model = (random, sized) => {
  const n = sized(100);
  const [from, to] = vector(2, () => matrix(n, 2, random.uniform));
  const costs = matrix(n, n, (i, j) => norm2(minus(from[i], to[j])) ** 2).flat();
  const [supply, demand] = vector(2, () => normalised(vector(n, () => 0.1 + random.uniform())));
  const margins = [
    ...vector(n, (i) => vector(n, (j) => single(i * n + j)).flat()),
    ...vector(n, (j) => vector(n, (i) => single(i * n + j)).flat()),
  ];
  const [masses, ones] = [[...supply, ...demand], matrix(1, n, () => 1)];
  return {
    problem: () => ({
      g: prox.addLinear(prox.nonnegative(), costs),
      terms: [
        { K: kronecker([identity(n), ones]), f: prox.point(supply) },
        { K: kronecker([ones, identity(n)]), f: prox.point(demand) },
      ],
    }),
    written() {
      const X = m.variable([n, n], { lower: 0 });
      const constraints = [X.rowSums().equals(supply), X.columnSums().equals(demand)];
      return { variables: [X], cost: X.dot(costs), constraints };
    },
    objective: (x) => dot(costs, x),
    violation: (x) =>
      Math.max(
        n * mostNegative(x),
        worstOf(margins, (row, i) => Math.abs(valueAt(row, x) / masses[i] - 1)),
      ),
    conic() {
      const program = new ConicProgram(costs);
      for (const [i, row] of margins.entries()) program.range(row, masses[i], masses[i]);
      for (const j of costs.keys()) program.range(single(j), 0, Infinity);
      return program;
    },
  };
};

/** min c·x with aᵢ·x + ‖Eᵢx‖ ≤ bᵢ: a linear program whose rows are known to within ellipsoids. */
export const robustProgram: Model = (random, sized) => {
  const n = sized(50);
  const c = vector(n, random.normal);
  const A = matrix(sized(150), n, random.normal);
  const b = A.map(() => 1 + random.uniform());
  const E = A.map(() => matrix(10, n, () => 0.1 * random.normal()));
  const blocks = A.map((a, i) => [times(a, -1), ...E[i]]);
  return {
    problem: () => ({
      g: prox.linear(c),
      terms: blocks.map((K, i) => ({
        K,
        f: prox.translate(prox.secondOrderCone(), [-b[i], ...zeros(10)]),
      })),
    }),
    written() {
      const x = m.variable(n);
      const constraints = A.map((a, i) =>
        x
          .dot(a)
          .plus(m.norm2(m.times(E[i], x)))
          .atMost(b[i]),
      );
      return { variables: [x], cost: x.dot(c), constraints };
    },
    objective: (x) => dot(c, x),
    violation: (x) => worstOf(A, (a, i) => (dot(a, x) + norm2(apply(E[i], x))) / b[i] - 1),
    conic() {
      const program = new ConicProgram(c);
      for (const [i, a] of A.entries()) {
        const spread = E[i].map((row) => ({ entries: entriesOf(row) }));
        program.inSecondOrderCone([{ entries: negated(entriesOf(a)), offset: b[i] }, ...spread]);
      }
      return program;
    },
  };
};
