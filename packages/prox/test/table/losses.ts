import { dot, minus, norm, times, transpose } from "#testing/arithmetic";
import * as P from "../../src/index.js";
import { twoEigenvalues } from "../oracle.js";
import {
  AFFINE,
  B,
  L,
  labels,
  lowRank,
  matrix,
  numbers,
  plus,
  row,
  SCALES,
  SEPARABLE,
  SMALL,
  SQUARES,
  total,
  W,
  weights,
} from "./row.js";

const gram = (A) => transpose(A).map((column) => times(transpose(A), column));
const least = (x) => Math.min(...x);
const counts = (n) => weights(n).map((entry) => Math.ceil(2 * entry));
const SMOOTH = [...SEPARABLE, ...SCALES, "conjugateStrongConvexity"];

const [TALL, [ROW]] = [matrix(8, 4), matrix(1, 4)];
const COUNTS = counts(4);

function leastSquares(shape) {
  const A = shape(4);
  return row("leastSquares", (n) => P.leastSquares(shape(n), numbers(shape(n).length)), {
    value: (x) => norm(minus(times(A, x), B)) ** 2 / 2,
    lengths: SMALL,
    dataScale: 10,
  });
}

export const losses = [
  row("squaredDistance", (n) => P.squaredDistance(numbers(n)), {
    value: (x) => norm(minus(x, B)) ** 2 / 2,
    has: [...SMOOTH, ...AFFINE, "strongConvexity"],
  }),
  row("squaredDistance", (n) => P.squaredDistance(0.5, weights(n)), {
    value: (x) => total(x, (t, i) => (W[i] * (t - 0.5) ** 2) / 2),
  }),
  row("quadraticForm", (n) => P.quadraticForm(gram(matrix(2 * n, n)), numbers(n)), {
    value: (x) => norm(times(TALL, x)) ** 2 / 2 + dot(x, B),
    lengths: SMALL,
    dataScale: 100,
    has: ["strongConvexity", "conjugateStrongConvexity", ...SCALES],
  }),
  row("quadraticForm", (n) => P.quadraticForm(gram(matrix(1, n))), {
    value: (x) => dot(ROW, x) ** 2 / 2,
    lengths: SMALL,
    dataScale: 10,
  }),
  leastSquares((n) => matrix(n + 2, n)),
  leastSquares((n) => matrix(Math.ceil(n / 2), n)),
  leastSquares((n) => lowRank(n + 1, n)),
  row("huber", (n) => P.huber(0.6, weights(n)), {
    value: (x) =>
      total(x, (t, i) => W[i] * (Math.abs(t) < 0.6 ? (t * t) / 2 : 0.6 * Math.abs(t) - 0.18)),
    has: SMOOTH,
  }),
  row("hinge", (n) => P.hinge(labels(n), weights(n)), {
    value: (x) => total(x, (t, i) => W[i] * plus(1 - L[i] * t)),
    has: [...SEPARABLE, ...SCALES],
  }),
  row("squaredHinge", (n) => P.squaredHinge(labels(n), weights(n)), {
    value: (x) => total(x, (t, i) => W[i] * plus(1 - L[i] * t) ** 2),
    has: SMOOTH,
  }),
  row("logistic", (n) => P.logistic(labels(n), weights(n)), {
    value: (x) => total(x, (t, i) => W[i] * Math.log(1 + Math.exp(-L[i] * t))),
    has: SMOOTH,
  }),
  row("pinball", () => P.pinball(0.8, 2), {
    value: (x) => total(x, (t) => 2 * (t > 0 ? 0.8 * t : -0.2 * t)),
    has: [...SEPARABLE, ...SCALES],
  }),
  row("epsilonInsensitive", (n) => P.epsilonInsensitive(0.3, weights(n)), {
    value: (x) => total(x, (t, i) => W[i] * plus(Math.abs(t) - 0.3)),
    has: [...SEPARABLE, ...SCALES],
  }),
  row("kullbackLeibler", (n) => P.kullbackLeibler(counts(n)), {
    value: (x) => total(x, (t, i) => t + (W[i] && COUNTS[i] * (Math.log(COUNTS[i] / t) - 1))),
    margin: least,
    has: [...SEPARABLE, "conjugateDomainScale"],
  }),
  row("poisson", (n) => P.poisson(numbers(n).map(plus), weights(n)), {
    value: (x) => total(x, (t, i) => W[i] * (Math.exp(t) - plus(B[i]) * t)),
    has: [...SEPARABLE, ...SCALES],
  }),
  row("negativeEntropy", () => P.negativeEntropy(), {
    value: (x) => total(x, (t) => t && t * Math.log(t)),
    margin: least,
    has: [...SEPARABLE, ...SCALES],
  }),
  row("logBarrier", () => P.logBarrier(0.5), {
    value: (x) => -0.5 * total(x, Math.log),
    margin: least,
    has: SEPARABLE,
  }),
  row("logSumExp", () => P.logSumExp(), {
    value: (x) => Math.log(total(x, Math.exp)),
    has: ["conjugateStrongConvexity"],
  }),
  row("negativeLogDeterminant", (n) => P.negativeLogDeterminant(Math.sqrt(n), 0.5), {
    value: (x) => -0.5 * total(twoEigenvalues(x), Math.log),
    violation: (x) => Math.abs(x[1] - x[2]),
    margin: (x) => twoEigenvalues(x)[1],
    lengths: SQUARES,
  }),
];
