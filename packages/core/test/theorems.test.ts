import { zero } from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { iterate } from "../src/index.js";
import { BOTH_STRONG, CONVEX, plantedProblem, STRONG_G } from "./theorems/problems.js";
import {
  acceleratedGap,
  contraction,
  descent,
  ergodicGap,
  quadraticBeta,
  record,
} from "./theorems/statements.js";
import { FAULTS, twin } from "./theorems/twin.js";

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

/** The data are of order 1, but a prox is handed numbers of order τ, which soars while y rests. */
const rounding = ({ tau }) => 1e-12 + Number.EPSILON * Math.max(...tau);

const ALGORITHMS = {
  3.1: { families: CONVEX, settings: () => ({ method: "grpda-l", slack: 0.99 }) },
  4.1: {
    families: STRONG_G,
    settings: ({ gammaG }) => ({ method: "agrpda-l", slack: 1, gamma: gammaG }),
  },
  4.2: { families: BOTH_STRONG, settings: () => ({ method: "grpda-l-strong", slack: 1 }) },
};

function* runs(implementation, algorithm, options) {
  const { families, settings } = ALGORITHMS[algorithm];
  for (const [name, family] of Object.entries(families)) {
    for (const seed of SEEDS) {
      const planted = plantedProblem(family, seed);
      const run = record(implementation, planted, { ...settings(family), ...options });
      yield { ...run, name: `${name}, seed ${seed}` };
    }
  }
}

const BROKEN_STEPS = Object.keys(FAULTS).filter((fault) => !fault.startsWith("β"));
// The growth of β rests on the linesearch alone: it holds whatever the mix does to x.
const BROKEN_GROWTH = ["the test accepts every step", "β grows by a sum, not a product"];

describe.each([
  ["Lemma 3.3, the descent of aₙ", descent, 3.1, { maxIterations: 100 }, BROKEN_STEPS],
  ["(31), the ergodic gap", ergodicGap, 3.1, { maxIterations: 100 }, BROKEN_STEPS],
  // A small β₀ and a long τ₀ spare the run a slow start, so that the law shows before rounding does.
  [
    "Lemma 4.1, β grows as n²",
    quadraticBeta,
    4.1,
    { maxIterations: 240, beta: 1e-3, tau: 10 },
    BROKEN_GROWTH,
  ],
  ["(54), the accelerated ergodic gap", acceleratedGap, 4.1, { maxIterations: 100 }, BROKEN_STEPS],
  ["(68), the contraction", contraction, 4.2, { maxIterations: 60 }, BROKEN_STEPS],
])("%s", (_, statement, algorithm, options, faults) => {
  function counterexample(implementation) {
    for (const run of runs(implementation, algorithm, options)) {
      const claims = statement(run);
      expect(claims.length).toBeGreaterThan(10);
      const allowance = rounding(run);
      const broken = claims.find(([left, right]) => !(left <= right + allowance));
      if (broken) return `${run.name}: ${broken[0]} > ${broken[1]}`;
    }
    return undefined;
  }

  it(`holds for Algorithm ${algorithm}`, () => {
    expect(counterexample(iterate)).toBeUndefined();
  });

  it.each(faults)("fails when %s", (fault) => {
    expect(counterexample(twin(FAULTS[fault]))).toBeDefined();
  });
});

it.each(Object.keys(ALGORITHMS))("the unbroken twin follows Algorithm %s", (algorithm) => {
  const twins = [...runs(twin(), algorithm, { maxIterations: 10 })];
  for (const [k, run] of [...runs(iterate, algorithm, { maxIterations: 10 })].entries()) {
    for (const side of ["x", "y"]) {
      expectClose(twins[k][side][10], run[side][10], 1e-10);
      expectClose(twins[k].average[10][side], run.average[10][side], 1e-10);
    }
  }
});

describe("on min max xy, whose one saddle point is the origin", () => {
  const problem = { K: [[1]], g: zero(), fConjugate: zero() };
  const start = { x0: [1], y0: [1], tau: 0.9, beta: 1, tolerance: 0, maxIterations: 500 };
  const linesearch = { method: "grpda-l", psi: 1.5, shrink: 0.7, slack: 0.99 };
  const distances = (implementation, options) =>
    Array.from(implementation(problem, { ...start, ...options }), ({ x, y }) =>
      Math.hypot(x[0], y[0]),
    );

  it("Arrow-Hurwicz circles for ever", () => {
    const all = distances(iterate, { method: "arrow-hurwicz" });
    expect(all).toHaveLength(500);
    expect(Math.min(...all)).toBeGreaterThan(0.5);
  });

  it.each([{ method: "grpda" }, linesearch])("$method converges", (options) => {
    expect(distances(iterate, options).at(-1)).toBeLessThan(1e-10);
  });

  it.each([
    "the mix is left out",
    "the test accepts steps that are too long",
    "the test accepts every step",
  ])("the linesearch does not converge when %s", (fault) => {
    expect(distances(twin(FAULTS[fault]), linesearch).at(-1)).toBeGreaterThan(0.1);
  });
});
