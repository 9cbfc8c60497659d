import * as P from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { expectClose, maxAbs, minus, scaled } from "#testing/arithmetic";
import { solve } from "../src/index.js";

const A = [
  [2, 0.5, 0],
  [-0.3, 1.5, 0.2],
  [0.1, 0.4, 1],
  [1, -1, 0.7],
];
const b = [1, -2, 3, 0.5];

/** g and f in the units X of x, U of Kx and F of the objective. */
const FAMILIES = {
  "a LASSO": (X, U, F) => [P.l1((0.3 * F) / X), P.squaredDistance(scaled(b, U), F / U / U)],
  "least squares": (_, U, F) => [P.zero(), P.squaredDistance(scaled(b, U), F / U / U)],
  "least deviations": (_, U, F) => [P.nonnegative(), P.translate(P.l1(F / U), scaled(b, U))],
  "a constraint": (X, U, F) => [P.l1(F / X), P.box(U, Infinity)],
  "a Huber loss": (X, U, F) => [P.l2Ball(X), P.translate(P.huber(U, F / U / U), scaled(b, U))],
  "a logistic loss": (X, U, F) => [
    P.l1((0.3 * F) / X),
    P.precompose(P.logistic([1, -1, 1, 1], F), 1 / U),
  ],
  denoising: (X, U, F) => [P.squaredDistance([X, 2 * X, -X], F / X / X), P.l21(2, (0.3 * F) / U)],
  "a divergence": (_, U, F) => [
    P.nonnegative(),
    P.scale(P.kullbackLeibler(scaled(b.map(Math.abs), U)), F / U),
  ],
};

/** The status in the units 10^decades, or "wrong" for an "optimal" that is not the plain answer. */
function outcome(name, decades, method) {
  const posed = (X, U, F) => {
    const [g, f] = FAMILIES[name](X, U, F);
    return { K: A.map((row) => scaled(row, U / X)), g, f };
  };
  const [X, U, F] = decades.map((decade) => 10 ** decade);
  const plain = solve(posed(1, 1, 1), { tolerance: 1e-10 });
  const { status, x, objective } = solve(posed(X, U, F), { method, maxIterations: 1000 });
  const isRight =
    Math.abs(objective / F / plain.objective - 1) < 1e-5 &&
    maxAbs(minus(scaled(x, 1 / X), plain.x)) < 1e-2;
  return status === "optimal" && !isRight ? "wrong" : status;
}

it.each(Object.keys(FAMILIES))("%s is solved in any units within the range", (name) => {
  const DECADES = [-45, 0, 45];
  for (const x of DECADES) {
    for (const u of DECADES) {
      for (const f of DECADES) expect(outcome(name, [x, u, f]), `${[x, u, f]}`).toBe("optimal");
    }
  }
});

describe("beyond the range, no wrong answer is called optimal", () => {
  it.each([
    ["a prox overflows at a long step", "a LASSO", [-300, -300, -300]],
    ["a prox overflows at a long step", "denoising", [-100, 100, 100]],
    ["no step is long enough", "least squares", [-160, 0, -300]],
    ["no step is long enough", "least deviations", [300, 300, 200]],
    ["no step is long enough", "a divergence", [160, 130, 0]],
    ["a slope is too small to be found", "a constraint", [60, 0, -200]],
    ["a prox overflows at a short step", "a logistic loss", [-101, -15, -85]],
    ["the dual step underflows", "a constraint", [0, 130, -130]],
    ["the dual step underflows", "a divergence", [0, 130, 0]],
    ["a prox overflows inside", "a Huber loss", [60, -60, 130]],
    ["Kᵀy underflows", "least deviations", [130, 60, -200]],
  ])("when %s, on %s", (_, name, decades) => {
    for (const method of ["auto", "grpda-l"]) {
      expect(outcome(name, decades, method), method).not.toBe("wrong");
    }
  });
});

it.each([1e-16, 1, 1e16, 1e30])("a barrier, which hides that x is 1/%d, is not misjudged", (c) => {
  // (cx)²/2 − log x is least at x = 1/c.
  const problem = { K: [[1]], g: P.squaredL2(c * c), f: P.logBarrier() };
  const { status, x } = solve(problem, { maxIterations: 5000 });
  if (c < 1e30) expect(status).toBe("optimal");
  if (status === "optimal") expectClose(scaled(x, c), [1], 1e-2);
});
