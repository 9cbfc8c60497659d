import { describe, expect, test } from "vitest";
import * as P from "../src/index.js";

const good = P.elasticNet(1, 2);
const norm = P.l1();
const ridge = P.squaredL2();
const pairs = P.l21(2);
const withBlocks = (change) => ({ ...pairs, blockProx: { ...pairs.blockProx, ...change } });
const oneTriangle = {
  rows: 2,
  columns: 2,
  rowIndices: [0, 0, 1],
  columnIndices: [0, 1, 1],
  values: [2, 2, 2],
};

/** A prox with `change` applied to every entry of its result. */
const altered = (prox, change) => (v, step, out) => {
  prox(v, step, out);
  out.set(out.map(change));
};

test.each([
  [
    "prox inequality",
    { value: good.value, prox: (v, step, out) => good.prox(v, 1.001 * step, out) },
  ],
  ["prox inequality", { value: (x) => 2 * good.value(x), prox: good.prox }],
  ["prox inequality", { value: () => 0, prox: P.box(0, 1).prox }],
  [
    "firm nonexpansiveness",
    { value: norm.value, prox: (v, _, out) => out.set(v.map((t) => (Math.abs(t) > 1 ? t : 0))) },
  ],
  ["Fenchel-Young", { ...good, conjugateValue: (y) => good.conjugateValue(y) + 1e-8 }],
  [
    "Fenchel-Young",
    { value: norm.value, prox: norm.prox, conjugateValue: P.l1(0.999).conjugateValue },
  ],
  ["prox inequality", { ...norm, conjugateValue: P.l1(2).conjugateValue }],
  [
    "Moreau's identity",
    { ...good, conjugateProx: altered(good.conjugateProx, (t) => t * (1 + 1e-9)) },
  ],
  ["strong convexity", { ...good, strongConvexity: 2.001 }],
  ["strong convexity", { ...good, conjugateStrongConvexity: 0.01 }],
  ["strong convexity", { ...good, strongConvexity: Infinity }],
  ["finite at its prox", { ...P.l2Ball(), value: P.l2Ball(1 - 1e-12).value }],
  ["domain scale", { ...norm, conjugateDomainScale: () => 1 }],
  ["domain scale", { ...norm, conjugateDomainScale: (y) => P.l1(0.9).conjugateDomainScale(y) }],
  ["domain scale", { ...P.nonnegative(), domainScale: () => 0 }],
  ["separable prox", { ...norm, separableProx: (v, steps, out) => norm.prox(v, steps[0], out) }],
  ["block prox", withBlocks({ prox: (v, steps, out) => pairs.prox(v, steps[0], out) })],
  ["block prox", withBlocks({ widths: (n) => new Int32Array(n).fill(1) })],
  ["block prox", withBlocks({ widths: () => Int32Array.of(2, 2) })],
  ["decomposition", { ...good, decompose: P.elasticNet(1, 2.001).decompose }],
  ["decomposition", { ...good, decompose: () => ({ slope: Float64Array.of(1) }) }],
  ["decomposition", { ...P.simplex(), decompose: () => ({ rest: P.nonnegative() }) }],
  ["decomposition", { ...P.simplex(), decompose: P.simplex(1.001).decompose }],
  ["decomposition", { ...P.linear(1), decompose: P.linear(-1).decompose }],
  [
    "decomposition",
    {
      ...P.quadraticForm([
        [2, 1],
        [1, 2],
      ]),
      decompose: () => ({ Q: oneTriangle }),
    },
  ],
  ["affine prox", { ...norm, affineProx: ridge.affineProx }],
  ["affine prox", { ...ridge, conjugateAffineProx: P.squaredL2(2).conjugateAffineProx }],
  ["NaN stays NaN", { ...norm, prox: altered(norm.prox, (t) => t || 0) }],
  ["in place", { value: () => 0, prox: (v, _, out) => out.fill(0).set(v) }],
  ["in place", { value: () => 0, prox: (v, _, out) => out.set(v.map((t, i) => t + 0 * out[i])) }],
  ["in place", { value: () => 0, prox: (v, _, out) => out.set(v.fill(0)) }],
])("a fault of %s is found (%#)", (law, broken) => {
  expect(P.checkLaws(broken).map((violation) => violation.law)).toContain(law);
});

test("a violation comes with the input that shows it", () => {
  const broken = { ...norm, conjugateValue: () => 1 };
  const [first] = P.checkLaws(broken, { points: [[3, 0]], steps: [2] });
  expect(first).toMatchObject({
    law: "Fenchel-Young",
    side: "function",
    point: Float64Array.of(3, 0),
    step: 2,
  });
});

describe("a function known by its prox alone", () => {
  const f = P.fromProx((v) => v.map((t) => Math.min(t, 1)));
  const x = Float64Array.of(3, -2);

  test("has a conjugate prox, and unknown values", () => {
    expect(P.prox(f, x)).toEqual(Float64Array.of(1, -2));
    expect(P.prox(P.conjugate(f), x, 0.5)).toEqual(Float64Array.of(2.5, 0));
    for (const h of [f, P.conjugate(f), P.scale(f, 2), P.separableSum([f, norm], [1, 1])]) {
      expect(h.value(x)).toBeNaN();
      expect(h.conjugateValue).toBeUndefined();
      expect(P.checkLaws(h)).toEqual([]);
    }
  });

  test("has a known distance, if it is a set", () => {
    expect(P.distanceToSet(f).value(x)).toBe(2);
    expect(P.squaredDistanceToSet(f).value(x)).toBe(2);
  });

  test("may be careless of its vectors", () => {
    const careless = P.fromProx((v, step, out) => {
      out.fill(0);
      for (let i = 0; i < v.length; i++) out[i] += v[i] /= 1 + step;
    });
    expect(P.checkLaws(careless)).toEqual([]);
  });

  test("shows an entry that it never wrote", () => {
    expect(
      P.prox(
        P.fromProx(() => {}),
        [1],
      )[0],
    ).toBeNaN();
  });
});

test("members are called as methods, and Moreau's identity supplies the twins", () => {
  class Ridge {
    weight = 3;
    affineProx = P.squaredL2(3).affineProx;
    value(x) {
      return P.squaredL2(this.weight).value(x);
    }
    prox(v, step, out) {
      P.squaredL2(this.weight).prox(v, step, out);
    }
    separableProx(v, steps, out) {
      P.squaredL2(this.weight).separableProx(v, steps, out);
    }
  }
  const dual = P.conjugate(new Ridge());
  expect(Object.keys(dual).filter((member) => dual[member])).toEqual(
    expect.arrayContaining(["separableProx", "affineProx", "conjugateValue"]),
  );
  expect(P.checkLaws(dual)).toEqual([]);
});

test("the conjugate follows a member that has been replaced", () => {
  const f = { value: norm.value, prox: norm.prox };
  expect(P.prox(P.conjugate(f), [5])[0]).toBe(1);
  f.prox = P.l1(2).prox;
  expect(P.prox(P.conjugate(f), [5])[0]).toBe(2);
});
