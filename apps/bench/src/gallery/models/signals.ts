import { gradient, identity, kronecker } from "@grpda/linalg";
import * as m from "@grpda/model";
import * as prox from "@grpda/prox";
import { ConicProgram, type Entries, single } from "../../frame/clarabel.js";
import { matrix, minus, norm2, sumOf, type Vector, vector } from "../../instances/arrays.js";
import type { Random } from "../../instances/random.js";
import { difference, type Instance, type Model, triplets, valueAt, zeros } from "../model.js";

/** ½‖x − y‖² + weight·‖Dx‖₁ */
function smoothing(y: Vector, D: readonly Entries[], weight: number): Instance {
  const K = triplets(D, y.length);
  return {
    problem: () => ({ g: prox.squaredDistance(y), K, f: prox.l1(weight) }),
    written() {
      const x = m.variable(y.length);
      return {
        variables: [x],
        cost: m
          .sumSquares(x.minus(y))
          .times(0.5)
          .plus(m.norm1(m.times(K, x)).times(weight)),
      };
    },
    objective: (x) =>
      norm2(minus(x, y)) ** 2 / 2 + weight * sumOf(D, (row) => Math.abs(valueAt(row, x))),
    conic() {
      const program = new ConicProgram(zeros(y.length));
      for (const [j, target] of y.entries()) program.expandedSquare(single(j), target);
      for (const row of D) program.absolute(row, weight);
      return program;
    },
  };
}

export const TREND_WEIGHT = 50;

/** A random walk, like the logarithm of a daily price. */
export function logPrices(days: number, random: Random): number[] {
  const y = [7];
  for (let day = 0; day < days; day++) y.push(y[day] + 0.012 * random.normal());
  return y.slice(1);
}

/** ℓ1 trend filtering, which fits a line with few bends. */
export const trendFilter: Model = (random, sized) => {
  const y = logPrices(sized(2000), random);
  const bends = vector(
    y.length - 2,
    (i): Entries => [
      [i, 1],
      [i + 1, -2],
      [i + 2, 1],
    ],
  );
  return smoothing(y, bends, TREND_WEIGHT);
};

/** Total variation on random points of the square, which are joined when near. */
export const graphVariation: Model = (random, sized) => {
  const points = matrix(sized(2000), 2, random.uniform);
  const squaredReach = 0.035 ** 2 * (2000 / points.length);
  const edges = points.flatMap(([u, v], i) =>
    points
      .slice(0, i)
      .flatMap(([s, t], j) =>
        (u - s) ** 2 + (v - t) ** 2 < squaredReach ? [difference(i, j)] : [],
      ),
  );
  const y = points.map(([u, v]) => Number(u > 0.5) + Number(v > u) + 0.5 * random.normal());
  return smoothing(y, edges, 0.5);
};

/**
 * A real image from a third of its lines of k-space, with total variation. The transform across the
 * lines is a matrix of cosines and sines. The one along them is unitary, and is taken off the data.
 */
export const magneticResonance: Model = (random, sized) => {
  const [n, weight] = [Math.max(sized(64), 12), 0.005];
  const phantom = (i: number, j: number): number =>
    Number(Math.hypot((i - 32) / 28, (j - 32) / 22) < 1) -
    0.6 * Number(Math.hypot(i - 24, j - 28) < 8) -
    0.3 * Number(Math.hypot(i - 44, j - 38) < 6);
  const image = matrix(n, n, (i, j) => phantom((64 * i) / n, (64 * j) / n)).flat();
  const high = vector(n - 7, (k) => ({ line: k + 4, order: random.uniform() }))
    .sort((a, b) => a.order - b.order)
    .slice(0, sized(15));
  const lines = [0, 1, 2, 3, n - 3, n - 2, n - 1, ...high.map(({ line }) => line)];
  const F = lines.flatMap((k) =>
    [Math.cos, Math.sin].map((wave) =>
      vector(n, (i) => wave((2 * Math.PI * k * i) / n) / Math.sqrt(n)),
    ),
  );
  const samples = F.flatMap((wave) =>
    vector(n, (j): Entries => wave.map((value, i) => [i * n + j, value])),
  );
  const b = samples.map((row) => valueAt(row, image) + 0.01 * random.normal());
  const slopes = vector(n * n, (k) => [
    ...(k % n < n - 1 ? [difference(k + 1, k)] : []),
    ...(k + n < n * n ? [difference(k + n, k)] : []),
  ]).slice(0, -1);
  return {
    problem: () => ({
      g: prox.zero(),
      terms: [
        { K: kronecker([F, identity(n)]), f: prox.squaredDistance(b) },
        { K: gradient({ width: n, height: n }), f: prox.l21(2, weight) },
      ],
    }),
    written() {
      const X = m.variable([n, n]);
      const variation = m.apply(prox.l21(2, weight), m.times(gradient({ width: n, height: n }), X));
      return {
        variables: [X],
        cost: m.sumSquares(m.times(F, X).minus(b)).times(0.5).plus(variation),
      };
    },
    objective: (x) =>
      sumOf(samples, (row, i) => (valueAt(row, x) - b[i]) ** 2) / 2 +
      weight * sumOf(slopes, (pair) => norm2(pair.map((row) => valueAt(row, x)))),
    conic() {
      const program = new ConicProgram(zeros(n * n));
      for (const [i, row] of samples.entries()) program.expandedSquare(row, b[i]);
      for (const pair of slopes)
        program.norm(
          pair.map((entries) => ({ entries })),
          weight,
        );
      return program;
    },
  };
};
