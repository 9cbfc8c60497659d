import { dot, maxAbs, norm, sum } from "#testing/arithmetic";
import * as P from "../../src/index.js";
import { twoSingularValues } from "../oracle.js";
import {
  AFFINE,
  absolute,
  B,
  descending,
  LONG,
  numbers,
  plus,
  row,
  SCALES,
  SEPARABLE,
  total,
  W,
  weights,
} from "./row.js";

/** Groups of 1, 3, 2, 1, 3, 2, … entries that fill a length of n. */
function ragged(n) {
  const sizes = [];
  for (let left = n; left > 0; left -= sizes.at(-1))
    sizes.push(Math.min(left, [1, 3, 2][sizes.length % 3]));
  return sizes;
}

export const norms = [
  row("l1", () => P.l1(0.7), { value: (x) => 0.7 * absolute(x), has: [...SEPARABLE, ...SCALES] }),
  row("l1", (n) => P.l1(weights(n)), { value: (x) => dot(x.map(Math.abs), W) }),
  row("l1", () => P.l1(1e-9), { value: (x) => 1e-9 * absolute(x), dataScale: 1e-9 }),
  row("l2", () => P.l2(1.3), { value: (x) => 1.3 * norm(x), has: SCALES }),
  row("squaredL2", () => P.squaredL2(3), {
    value: (x) => 1.5 * dot(x, x),
    has: [...AFFINE, "strongConvexity", "conjugateStrongConvexity"],
  }),
  row("cubedL2", () => P.cubedL2(1.5), { value: (x) => 0.5 * norm(x) ** 3, has: SCALES }),
  row("lInfinity", () => P.lInfinity(2), { value: (x) => 2 * maxAbs(x), has: SCALES }),
  row("l21", () => P.l21(2, 0.8), {
    value: (x) => 0.8 * (norm(x.slice(0, 2)) + norm(x.slice(2))),
    lengths: [2, 4, 30, LONG],
    has: SCALES,
  }),
  row("l21", () => P.l21(6, 1.5), {
    value: (x) => 1.5 * norm(x),
    lengths: [6, 30, LONG + 2],
    oracleLength: 6,
  }),
  row("l21", () => P.l21(3), { value: norm, lengths: [3, 30], oracleLength: 3 }),
  row("l21", (n) => P.l21(ragged(n), weights(ragged(n).length)), {
    value: (x) => W[0] * Math.abs(x[0]) + W[2] * Math.abs(x[4]),
    oracleLength: 5,
  }),
  row("sparseGroup", (n) => P.sparseGroup(ragged(n), 0.3, 0.6), {
    value: (x) => 0.3 * absolute(x) + 0.6 * (Math.abs(x[0]) + norm(x.slice(1))),
    has: SCALES,
  }),
  row("sparseGroup", (n) => P.sparseGroup(n, 0.5, 0), { value: (x) => 0.5 * absolute(x) }),
  row("elasticNet", () => P.elasticNet(0.5, 2), {
    value: (x) => 0.5 * absolute(x) + dot(x, x),
    has: [...SEPARABLE, ...SCALES, "strongConvexity"],
  }),
  row("elasticNet", (n) => P.elasticNet(numbers(n).map(plus), weights(n)), {
    value: (x) => total(x, (t, i) => plus(B[i]) * Math.abs(t) + (W[i] * t * t) / 2),
  }),
  row("elasticNet", () => P.elasticNet(0, 2), { value: (x) => dot(x, x), has: AFFINE }),
  row("sortedL1", (n) => P.sortedL1(descending(weights(n))), {
    value: (x) => dot(descending(x.map(Math.abs)), descending(W.slice(0, 4))),
    has: SCALES,
  }),
  row("largestEntry", () => P.largestEntry(2), { value: (x) => 2 * Math.max(...x) }),
  row("sumOfLargest", (n) => P.sumOfLargest(Math.ceil(n / 2), 0.7), {
    value: (x) => 0.7 * sum(descending(x).slice(0, 2)),
  }),
  row("positivePart", (n) => P.positivePart(weights(n)), {
    value: (x) => dot(x.map(plus), W),
    has: [...SEPARABLE, ...SCALES],
  }),
  row("totalVariation1d", () => P.totalVariation1d(0.4), {
    value: (x) => 0.4 * total(x.slice(1), (t, i) => Math.abs(t - x[i])),
    has: SCALES,
  }),
  row("nuclear", (n) => P.nuclear(2, n / 2, 0.8), {
    value: (x) => 0.8 * sum(twoSingularValues(x)),
    lengths: [2, 4, 6, 40],
    oracleLength: 6,
    has: SCALES,
  }),
  row("nuclear", (n) => P.nuclear(n / 3, 3), { value: norm, lengths: [3, 9, 36], oracleLength: 3 }),
  row("spectral", (n) => P.spectral(2, n / 2, 1.5), {
    value: (x) => 1.5 * twoSingularValues(x)[0],
    lengths: [2, 4, 6, 40],
    has: SCALES,
  }),
  row("linear", (n) => P.linear(numbers(n)), {
    value: (x) => dot(x, B),
    has: [...AFFINE, ...SEPARABLE],
  }),
  row("zero", () => P.zero(), { has: [...AFFINE, ...SEPARABLE, ...SCALES] }),
];
