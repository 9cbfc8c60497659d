import { dot, maxAbs, minus, norm, sum, times } from "#testing/arithmetic";
import * as P from "../../src/index.js";
import { twoEigenvalues, twoSingularValues } from "../oracle.js";
import {
  AFFINE,
  absolute,
  B,
  LONG,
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

const negativePart = (x) => total(x, (t) => plus(-t));
const lower = (n) => weights(n).map((entry, i) => (i % 4 === 2 ? -Infinity : -entry));
const upper = (n) => weights(n).map((entry, i) => (i % 2 ? Infinity : entry / 2));
const [LOW, HIGH] = [lower(4), upper(4)];

const affineSet = (shape, has = []) => {
  const [A, b] = [shape(4), times(shape(4), B)];
  return row("affineSet", (n) => P.affineSet(shape(n), times(shape(n), numbers(n))), {
    violation: (x) => norm(minus(times(A, x), b)),
    lengths: SMALL,
    has,
  });
};

export const sets = [
  row("point", (n) => P.point(numbers(n)), {
    violation: (x) => norm(minus(x, B)),
    has: [...AFFINE, ...SEPARABLE],
  }),
  row("box", (n) => P.box(lower(n), upper(n)), {
    violation: (x) => total(x, (t, i) => plus(LOW[i] - t) + plus(t - HIGH[i])),
    has: [...SEPARABLE, ...SCALES],
  }),
  row("box", () => P.box(0.5, 1), {
    violation: (x) => total(x, (t) => plus(Math.abs(t - 0.75) - 0.25)),
  }),
  row("nonnegative", () => P.nonnegative(), {
    violation: negativePart,
    has: [...SEPARABLE, ...SCALES],
  }),
  row("l1Ball", () => P.l1Ball(1.5), {
    violation: (x) => plus(absolute(x) - 1.5),
    has: SCALES,
  }),
  row("l1Ball", () => P.l1Ball(0), { violation: norm }),
  row("l2Ball", () => P.l2Ball(1.5), { violation: (x) => plus(norm(x) - 1.5), has: SCALES }),
  row("l2Ball", () => P.l2Ball(0), { violation: norm }),
  row("lInfinityBall", (n) => P.lInfinityBall(weights(n)), {
    violation: (x) => total(x, (t, i) => plus(Math.abs(t) - W[i])),
    has: [...SEPARABLE, ...SCALES],
  }),
  row("l2InfinityBall", () => P.l2InfinityBall(2, 0.9), {
    violation: (x) => plus(maxAbs([norm(x.slice(0, 2)), norm(x.slice(2))]) - 0.9),
    lengths: [2, 30, LONG],
    has: SCALES,
  }),
  row("nuclearBall", (n) => P.nuclearBall(2, n / 2, 1.2), {
    violation: (x) => plus(sum(twoSingularValues(x)) - 1.2),
    lengths: [2, 4, 6, 40],
    has: SCALES,
  }),
  row("simplex", () => P.simplex(2), { violation: (x) => negativePart(x) + Math.abs(sum(x) - 2) }),
  row("cappedSimplex", (n) => P.cappedSimplex(0.3 * n, 0.5), {
    violation: (x) => negativePart(x) + Math.abs(sum(x) - 1.2) + plus(Math.max(...x) - 0.5),
  }),
  row("cappedSimplex", (n) => P.cappedSimplex(0.1 * n, 0.1), {
    violation: (x) => total(x, (t) => Math.abs(t - 0.1)),
  }),
  row("cappedSimplex", (n) => P.cappedSimplex(0.6 * sum(weights(n)), weights(n)), {
    violation: (x) =>
      negativePart(x) +
      Math.abs(sum(x) - 0.6 * sum(weights(4))) +
      total(x, (t, i) => plus(t - W[i])),
  }),
  row("cappedSimplex", (n) => P.cappedSimplex(sum(weights(n)), weights(n)), {
    violation: (x) => total(x, (t, i) => Math.abs(t - W[i])),
  }),
  row("hyperplane", (n) => P.hyperplane(numbers(n), 2), {
    violation: (x) => Math.abs(dot(x, B) - 2),
    has: AFFINE,
  }),
  row("hyperplane", (n) => P.hyperplane(new Array(n).fill(1)), {
    violation: (x) => Math.abs(sum(x)),
    has: SCALES,
  }),
  row("halfSpace", (n) => P.halfSpace(numbers(n), 0.3), {
    violation: (x) => plus(dot(x, B) - 0.3),
    has: SCALES,
  }),
  row("slab", (n) => P.slab(weights(n), -1, 0.5), {
    violation: (x) => plus(Math.abs(dot(x, W) + 0.25) - 0.75),
  }),
  affineSet((n) => matrix(Math.ceil(n / 2), n), AFFINE),
  affineSet((n) => lowRank(n + 1, n)),
  row("affineSet", (n) => P.affineSet([new Array(n).fill(1)], [0]), {
    violation: (x) => Math.abs(sum(x)),
    lengths: SMALL,
  }),
  row("secondOrderCone", () => P.secondOrderCone(), {
    violation: (x) => plus(norm(x.slice(1)) - x[0]),
    has: SCALES,
  }),
  row("rotatedSecondOrderCone", () => P.rotatedSecondOrderCone(), {
    violation: ([p, q, ...rest]) => plus(-twoEigenvalues([2 * p, norm(rest), norm(rest), q])[1]),
    lengths: [2, 3, 30, LONG],
    has: SCALES,
  }),
  row("exponentialCone", () => P.exponentialCone(), {
    // The form with a logarithm cannot overflow.
    violation: ([x, y, z]) => plus(x + (y && y * Math.log(y / z))),
    margin: ([, y, z]) => Math.min(y, z),
    lengths: [3],
    oracleLength: 3,
    has: SCALES,
  }),
  row("psdCone", (n) => P.psdCone(Math.sqrt(n)), {
    violation: (x) => Math.abs(x[1] - x[2]) + plus(-twoEigenvalues(x)[1]),
    lengths: SQUARES,
    has: SCALES,
  }),
  row("monotoneCone", () => P.monotoneCone(), {
    violation: (x) => total(x.slice(1), (t, i) => plus(x[i] - t)),
    has: SCALES,
  }),
];
