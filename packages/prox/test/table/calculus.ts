import { dot, maxAbs, minus, norm, scaled, sum, times } from "#testing/arithmetic";
import * as P from "../../src/index.js";
import {
  AFFINE,
  absolute,
  B,
  LONG,
  numbers,
  plus,
  row,
  SCALES,
  SEPARABLE,
  SMALL,
  total,
  W,
  weights,
} from "./row.js";

const outsideUnitBox = (x) => x.map((t) => plus(Math.abs(t - 0.5) - 0.5));
const CURVED = ["strongConvexity", "conjugateStrongConvexity"];

/** The first rows of the matrix of the DCT-IV, which is orthogonal. */
const cosines = (rows, n) =>
  Array.from({ length: rows }, (_, i) =>
    Array.from(
      { length: n },
      (_, j) => Math.sqrt(2 / n) * Math.cos((Math.PI * (i + 0.5) * (j + 0.5)) / n),
    ),
  );
const Q = cosines(4, 4);

/** Each rule on a function that has every optional member, all of which must come through. */
const carried = (name, rule, value, more = {}) =>
  row(name, (n) => rule(P.squaredDistance(numbers(n), 2), n), {
    value: (x) => value((u) => norm(minus(u, B)) ** 2, x),
    has: [...AFFINE, ...SEPARABLE, ...SCALES, ...CURVED],
    ...more,
  });

const softThreshold = (v, step) => v.map((t) => Math.sign(t) * plus(Math.abs(t) - step));
/** ℓ1 with only the two required members. */
const bare = () => ({ prox: P.l1().prox, value: P.l1().value });

export const calculus = [
  row("conjugate", () => P.conjugate(P.huber()), {
    value: (x) => dot(x, x) / 2,
    violation: (x) => plus(maxAbs(x) - 1),
  }),
  carried("conjugate", P.conjugate, (_, x) => dot(x, B) + dot(x, x) / 4),

  row("scale", () => P.scale(P.l2(), 0.3), { value: (x) => 0.3 * norm(x), has: SCALES }),
  row("scale", () => P.scale(P.kullbackLeibler(2), 0.3), {
    value: (x) => 0.3 * total(x, (t) => t - 2 + 2 * Math.log(2 / t)),
    margin: (x) => Math.min(...x),
  }),
  carried(
    "scale",
    (f) => P.scale(f, 3),
    (f, x) => 3 * f(x),
  ),

  row("translate", (n) => P.translate(P.l1(), numbers(n)), {
    value: (x) => absolute(minus(x, B)),
    has: SCALES,
  }),
  row("translate", (n) => P.translate(P.l2Ball(0.1), numbers(n)), {
    violation: (x) => plus(norm(minus(x, B)) - 0.1),
  }),
  row("translate", () => P.translate(P.box(-0.7, 0.3), 0.7), {
    violation: (x) => sum(outsideUnitBox(x)),
    has: SCALES,
  }),
  carried(
    "translate",
    (f) => P.translate(f, 0.4),
    (f, x) => f(x.map((t) => t - 0.4)),
  ),

  row("addLinear", (n) => P.addLinear(P.nonnegative(), weights(n)), {
    value: (x) => dot(x, W),
    violation: (x) => plus(-Math.min(...x)),
    has: [...SEPARABLE, ...SCALES],
  }),
  carried(
    "addLinear",
    (f, n) => P.addLinear(f, weights(n)),
    (f, x) => f(x) + dot(x, W),
  ),

  row("addQuadratic", (n) => P.addQuadratic(P.simplex(), 0.5, numbers(n)), {
    value: (x) => norm(minus(x, B)) ** 2 / 4,
    violation: (x) => plus(-Math.min(...x)) + Math.abs(sum(x) - 1),
    has: ["strongConvexity", "conjugateDomainScale"],
  }),
  row("addQuadratic", (n) => P.addQuadratic(P.l1(), weights(n), numbers(n)), {
    value: (x) => absolute(x) + total(x, (t, i) => (W[i] * (t - B[i]) ** 2) / 2),
    has: [...SEPARABLE, ...SCALES, "conjugateValue"],
  }),
  row(
    "addQuadratic",
    (n) =>
      P.addQuadratic(
        P.box(0, 1),
        weights(n).map((w) => w + 1),
        2,
      ),
    {
      value: (x) => total(x, (t, i) => ((W[i] + 1) * (t - 2) ** 2) / 2),
      violation: (x) => sum(outsideUnitBox(x)),
      has: [...SEPARABLE, "strongConvexity", "conjugateValue"],
    },
  ),
  row("addQuadratic", () => P.addQuadratic(P.l21(2), [3, 3, 0, 0], 1), {
    value: (x) =>
      Math.hypot(x[0], x[1]) + Math.hypot(x[2], x[3]) + 1.5 * ((x[0] - 1) ** 2 + (x[1] - 1) ** 2),
    lengths: [4],
  }),
  row("addQuadratic", () => P.addQuadratic(bare(), 2), {
    value: (x) => absolute(x) + dot(x, x),
    lengths: SMALL,
  }),
  carried(
    "addQuadratic",
    (f) => P.addQuadratic(f, 3, 0.5),
    (f, x) => f(x) + 1.5 * total(x, (t) => (t - 0.5) ** 2),
  ),

  row("precompose", () => P.precompose(P.simplex(), -3), {
    violation: (x) => plus(Math.max(...x)) + Math.abs(3 * sum(x) + 1),
  }),
  row(
    "precompose",
    (n) =>
      P.precompose(
        P.elasticNet(1, 2),
        numbers(n).map((t) => t + Math.sign(t)),
      ),
    {
      value: (x) =>
        total(
          x.map((t, i) => t * (B[i] + Math.sign(B[i]))),
          (t) => Math.abs(t) + t * t,
        ),
      has: [...SEPARABLE, ...SCALES, "strongConvexity"],
    },
  ),
  carried(
    "precompose",
    (f) => P.precompose(f, -0.7),
    (f, x) => f(scaled(x, -0.7)),
  ),

  row("precomposeOrthogonal", (n) => P.precomposeOrthogonal(P.nonnegative(), cosines(n, n)), {
    violation: (x) => plus(-Math.min(...times(Q, x))),
    lengths: SMALL,
    has: SCALES,
  }),
  row("precomposeOrthogonal", (n) => P.precomposeOrthogonal(P.l1(), cosines(Math.ceil(n / 2), n)), {
    value: (x) => absolute(times(Q.slice(0, 2), x)),
    lengths: SMALL,
    has: SCALES,
  }),
  carried(
    "precomposeOrthogonal",
    (f, n) => P.precomposeOrthogonal(f, cosines(n, n)),
    (f, x) => f(times(Q, x)),
    {
      lengths: SMALL,
      has: [...AFFINE, ...SCALES, ...CURVED],
    },
  ),

  row("separableSum", (n) => P.separableSum([P.l2(), P.box(0, 1)], [n >> 1, n - (n >> 1)]), {
    value: (x) => norm(x.slice(0, 2)),
    violation: (x) => sum(outsideUnitBox(x.slice(2))),
    lengths: [2, 5, LONG],
    has: SCALES,
  }),
  row("separableSum", (n) => P.separableSum([P.squaredL2(4), P.squaredDistance([1])], [n - 1, 1]), {
    value: (x) => 2 * norm(x.slice(0, 3)) ** 2 + (x[3] - 1) ** 2 / 2,
    lengths: [2, 5, 30, LONG],
    has: [...SEPARABLE, ...SCALES, ...CURVED],
  }),
  carried(
    "separableSum",
    (f) => P.separableSum([f]),
    (f, x) => f(x),
    { lengths: SMALL },
  ),

  row("moreauEnvelope", () => P.moreauEnvelope(P.l2(), 2), {
    value: (x) => (norm(x) < 2 ? dot(x, x) / 4 : norm(x) - 1),
    has: SCALES,
  }),
  carried(
    "moreauEnvelope",
    (f) => P.moreauEnvelope(f, 1.5),
    (f, x) => f(x) / 4,
  ),

  row("distanceToSet", () => P.distanceToSet(P.box(0, 1), 0.7), {
    value: (x) => 0.7 * norm(outsideUnitBox(x)),
    has: SCALES,
  }),
  row("distanceToSet", () => P.distanceToSet(P.nonnegative()), {
    value: (x) => norm(x.map((t) => plus(-t))),
  }),
  row("squaredDistanceToSet", () => P.squaredDistanceToSet(P.box(0, 1), 3), {
    value: (x) => 1.5 * norm(outsideUnitBox(x)) ** 2,
    has: [...SEPARABLE, ...SCALES, "conjugateStrongConvexity"],
  }),
  row("supportFunction", () => P.supportFunction(P.box(-1, 2)), {
    value: (x) => total(x, (t) => Math.max(-t, 2 * t)),
  }),

  row(
    "fromProx",
    () =>
      P.fromProx(softThreshold, {
        value: absolute,
        conjugateValue: P.l1().conjugateValue,
        conjugateProx: P.l1().conjugateProx,
      }),
    {
      value: absolute,
      lengths: SMALL,
    },
  ),
];
