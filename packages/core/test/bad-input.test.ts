import { cappedSimplex, l1, point, prox, squaredDistance, zero } from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { norm, times } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { InputError, iterate, solve } from "../src/index.js";
import { counting } from "./support.js";

const random = seeded(8);
const K = random.matrix(20, 40);
const b = random.vector(20);
const problem = { K, g: l1(0.1), f: squaredDistance(b) };

it.each([
  ["psi", { psi: 1.7 }, "in (1, 1.618033988749895)"],
  ["psi", { method: "agrpda-l", psi: 1.3 }, "in (1.324717957244746, 1.618033988749895)"],
  ["psi", { method: "grpda", psi: 1 }, "in (1, 1.618033988749895]"],
  ["slack", { slack: 1 }, "in (0, 1)"],
  ["shrink", { shrink: 1 }, "in (0, 1)"],
  ["beta", { beta: 0 }, "in (0, Infinity)"],
  ["tau", { tau: Number.NaN }, "tau is NaN"],
  ["tau", { method: "grpda", tau: 1 }, "beta·tau²·‖K‖² ≤ 1.618"],
  ["gamma", { method: "agrpda-l", gamma: 2 }, "in (0, 1], the strong convexity of f*"],
  ["method", { method: "newton" }, '"grpda-l"'],
  ["method", { method: "toString" }, '"grpda-l"'],
  ["maxIter", { maxIter: 3 }, "maxIterations"],
  ["maxIterations", { maxIterations: 1.5 }, "whole number"],
  ["tolerance", { tolerance: -1 }, "at least 0"],
  ["tolerance", { tolerance: "1e-6" }, 'is "1e-6"'],
  ["restart", { restart: "no" }, "true, false"],
  ["stop", { stop: true }, "a function"],
  ["x0", { x0: [1] }, "x0 has 1 entries but needs 40, because K is 20×40"],
  ["y0", { y0: b.with(3, Infinity) }, "y0[3] is Infinity"],
])("refuses a bad %s, case %#", (argument, options, message) => {
  for (const start of [solve, iterate]) {
    expect(() => start(problem, options)).toThrow(
      expect.objectContaining({ name: "InputError", argument }),
    );
    expect(() => start(problem, options)).toThrow(message);
  }
});

it.each([
  [
    { ...problem, f: squaredDistance([1, 2]) },
    "f takes 2 entries but needs 20, because K is 20×40",
  ],
  [{ ...problem, g: null }, "g must be a convex function"],
  [{ K, G: problem.g, f: problem.f }, 'Unknown field "G"'],
  [{ f: l1() }, "K is needed"],
  [{ ...problem, g: l1 }, "not a function"],
  [{ K, g: zero() }, "f must be a convex function"],
  [{ ...problem, fConjugate: zero() }, "not both"],
  [{ ...problem, K: { ...counting(K), applyAdjoint: (_, out) => out.fill(1) } }, "not the adjoint"],
  [{ g: zero(), terms: [] }, "at least one"],
  [
    {
      g: zero(),
      terms: [
        { K, f: zero() },
        { K: [[1]], f: zero() },
      ],
    },
    "terms[1].K has 1 columns",
  ],
  [null, "problem must be"],
])("refuses a bad problem, case %#", (bad, message) => {
  expect(() => solve(bad)).toThrow(InputError);
  expect(() => solve(bad)).toThrow(message);
});

it("refuses AGRPDA-L without strong convexity", () => {
  expect(() => solve({ K, g: l1(1), f: l1(1) }, { method: "agrpda-l" })).toThrow("strongly convex");
});

describe("a mistake that would pose another problem is refused:", () => {
  const g = l1();
  const operator = counting(K);
  const clearsFirst = (v, step, out) => g.prox(out.fill(0) && v, step, out);
  const adds = (x, out) => out.set(times(K, x).map((entry, i) => entry + out[i]));

  it.each([
    ["a product that is returned", "K", { K: { ...operator, apply: (x) => times(K, x) } }],
    ["a product that is added to out", "K", { K: { ...operator, apply: adds } }],
    ["a prox that is returned", "g", { g: { value: norm, prox: (v, step) => prox(g, v, step) } }],
    ["a prox that cannot work in place", "g", { g: { value: norm, prox: clearsFirst } }],
    ["a function that needs more entries", "g", { g: cappedSimplex(41) }],
    ["an infinite modulus", "g.strongConvexity", { g: { ...g, strongConvexity: Infinity } }],
    ["an option inside the problem", "tolerance", { tolerance: 1e-12 }],
  ])("%s", (_, argument, change) => {
    const error = expect.objectContaining({ name: "InputError", argument });
    expect(() => solve({ ...problem, ...change })).toThrow(error);
  });
});

it("reads an undefined member of the problem as absent", () => {
  const term = { K: [[1]], f: point([2]) };
  expect(solve({ g: l1(), ...term, terms: undefined }).x[0]).toBeCloseTo(2, 5);
  expect(solve({ g: l1(), K: undefined, terms: [term] }).x[0]).toBeCloseTo(2, 5);
});
