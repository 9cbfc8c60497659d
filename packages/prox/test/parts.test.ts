import { describe, expect, test } from "vitest";
import * as P from "../src/index.js";
import { numbers } from "./table/row.js";

// The laws pass over a member that is absent. These tests say where the members must be.
const RULES = {
  translate: (f) => P.translate(f, numbers(6)),
  scale: (f) => P.scale(f, 3),
  precompose: (f) => P.precompose(f, -0.7),
  addLinear: (f) => P.addLinear(f, numbers(6)),
  addQuadratic: (f) => P.addQuadratic(f, 2, 0.5),
  separableSum: (f) => P.separableSum([f], [6]),
};
const throughAll = (f) => Object.values(RULES).reduce((h, rule) => rule(h), f);

describe("a prox by block", () => {
  test.each([
    ["l21", P.l21(2), [2, 2, 2]],
    ["l2InfinityBall", P.l2InfinityBall([1, 5]), [1, 5]],
    ["sparseGroup", P.sparseGroup(3), [3, 3]],
    ["separableSum", P.separableSum([P.l1(), P.l2(), P.l21(1)], [2, 3, 1]), [1, 1, 3, 1]],
    ["a sum of one", P.separableSum([P.l2()], [6]), [6]],
    ["fromProx", P.fromProx(P.l21(3).prox, { blockProx: P.l21(3).blockProx }), [3, 3]],
  ])("of %s survives the calculus, on both sides", (_, f, widths) => {
    const h = P.moreauEnvelope(throughAll(f));
    for (const side of [h, P.conjugate(h)]) expect([...side.blockProx.widths(6)]).toEqual(widths);
    expect(P.checkLaws(h, { steps: [1] })).toEqual([]);
  });

  test("is left out where the function is separable", () => {
    expect(P.separableSum([P.l1(), P.zero()], [2, 2]).blockProx).toBeUndefined();
  });

  test("refuses a length that the groups do not fill", () => {
    expect(() => P.l21(2).blockProx.widths(5)).toThrow("groups of 2 do not fill a vector of 5.");
  });
});

describe("a decomposition", () => {
  const row = [1, 0, 2, 0, 0, -1];
  const outer = row.map((s) => row.map((t) => s * t));
  const present = (parts) => ["rest", "Q", "terms"].filter((key) => parts[key]);
  const cases = [
    ["zero", P.zero(), []],
    ["linear", P.linear(2), []],
    ["squaredDistance", P.squaredDistance(numbers(6), 2), []],
    ["its conjugate", P.conjugate(P.squaredDistance(numbers(6), 2)), []],
    ["elasticNet", P.elasticNet(1, 2), ["rest"]],
    ["quadraticForm", P.quadraticForm(outer, row), ["Q"]],
    ["leastSquares", P.leastSquares([row], [1]), ["terms"]],
    ["simplex", P.simplex(2), ["rest", "terms"]],
    ["cappedSimplex", P.cappedSimplex(2, 0.5), ["rest", "terms"]],
    ["halfSpace", P.halfSpace(row, 1), ["terms"]],
    ["hyperplane", P.hyperplane(row, 1), ["terms"]],
    ["slab", P.slab(row, -1, 2), ["terms"]],
    ["affineSet", P.affineSet([row], [3]), ["terms"]],
    ["monotoneCone", P.monotoneCone(), ["terms"]],
    ["totalVariation1d", P.totalVariation1d(2), ["terms"]],
  ];

  test.each(cases)("of %s has separable pieces, and survives the calculus", (_, f, keys) => {
    const h = throughAll(f);
    const parts = h.decompose(6);
    expect(present(parts)).toEqual(keys);
    const pieces = [parts.rest, ...(parts.terms ?? []).map((term) => term.f)].filter(Boolean);
    for (const piece of pieces) expect(piece.separableProx).toBeDefined();
    expect(P.checkLaws(h, { dataScale: 100, steps: [1] })).toEqual([]);
  });

  test("of a sum holds those of its terms, and its rest keeps the blocks", () => {
    const functions = [P.l2(), ...cases.map(([, f]) => f)];
    const sum = P.separableSum(functions, new Array(functions.length).fill(6));
    const parts = sum.decompose(sum.size);
    expect(present(parts)).toEqual(["rest", "Q", "terms"]);
    expect([...parts.rest.blockProx.widths(sum.size)]).toEqual([6, ...new Array(90).fill(1)]);
    expect(P.checkLaws(sum, { dataScale: 10, steps: [1] })).toEqual([]);
  });

  test("is left out where there is nothing to take apart", () => {
    const f = P.separableSum([P.scale(P.translate(P.l1(), 1), 2), P.l2()], [2, 2]);
    expect(f.decompose).toBeUndefined();
  });
});
