import {
  addLinear,
  elasticNet,
  kullbackLeibler,
  l1,
  logBarrier,
  nonnegative,
  scale,
  simplex,
  squaredDistance,
  totalVariation1d,
  translate,
  zero,
} from "@grpda/prox";
import { describe, expect, it } from "vitest";
import { transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { solve } from "../src/index.js";

const random = seeded(5);
const tall = random.matrix(12, 5);
const b = random.vector(12);
const square = [
  [2, 0.5, 0],
  [-0.3, 1.5, 0.2],
  [0.1, 0.4, 1],
];
const limit = { maxIterations: 3000 };

function expectOptimum(result, optimum, unit = 1) {
  expect(result.status).toBe("optimal");
  expect(Math.abs(result.objective / unit - optimum)).toBeLessThan(1e-5 * Math.max(optimum, 1));
}

describe("a certificate by residuals reaches the optimum", () => {
  const weights = (first) => Array.from(b, (_, i) => (i === 0 ? first : 1));
  const withHeavyRow = (first) => ({ K: tall, g: zero(), f: translate(l1(weights(first)), b) });
  // The penalty is exact, so any weight that is enough gives the same optimum.
  const heavyOptimum = solve(withHeavyRow(100), { tolerance: 1e-10 }).objective;

  it("where the slope is infinite at the edge of the domain", () => {
    expectOptimum(solve({ K: square, g: zero(), f: kullbackLeibler([1, 2, 3]) }, limit), 0);
    const f = addLinear(logBarrier(), [1, 2, 3]);
    expectOptimum(solve({ K: square, g: zero(), f }, limit), 3 + Math.log(6));
  });

  it.each([1e3, 1e6, 1e9])("under an offset of %d", (offset) => {
    const K = [[1], [1], [1]];
    const f = squaredDistance([offset - 1, offset, offset + 1]);
    expectOptimum(solve({ K, g: zero(), f }, limit), 1);
  });

  it.each([1e4, 1e6])("when one row weighs %d times the others", (heavy) => {
    expectOptimum(solve(withHeavyRow(heavy), limit), heavyOptimum);
  });

  it("or is withheld, when that row weighs 1e9", () => {
    const { status, objective } = solve(withHeavyRow(1e9), limit);
    expect(status === "optimal" && objective > heavyOptimum * (1 + 1e-5)).toBe(false);
  });

  it("from a start just outside the domain of g", () => {
    const problem = { K: [[1, 1]], g: nonnegative(), f: squaredDistance([1]) };
    expectOptimum(solve(problem, { x0: [1 + 1e-9, -1e-9] }), 0);
  });

  it("and is refused where the objective falls for ever, however slowly", () => {
    expect(solve({ K: [[1]], g: logBarrier(), f: zero() }, limit).status).toBe("iteration-limit");
  });

  it("and a run that stops short of an optimum of 0 returns a late point", () => {
    const f = squaredDistance(b.slice(0, 5));
    const result = solve({ K: transpose(tall), g: zero(), f }, { maxIterations: 50 });
    expect(result.objective).toBeLessThan(1e-4);
  });
});

describe("extreme units", () => {
  it.each([1e-150, 1e-50, 1e50, 1e150])("of the objective, %d, change nothing", (unit) => {
    const [g, f] = [l1(0.3), translate(l1(), b)];
    const { objective } = solve({ K: tall, g, f });
    expectOptimum(solve({ K: tall, g: scale(g, unit), f: scale(f, unit) }, limit), objective, unit);
  });

  it.each([1e-150, 1e150])("of K, %d, change nothing", (unit) => {
    const K = [
      [unit, 0],
      [0, unit],
    ];
    expectOptimum(solve({ K, g: l1(unit), f: squaredDistance([3, 0.5]) }, limit), 2.625);
  });

  it("do not pass an objective that underflows for a gap of 0", () => {
    const { x } = solve({ K: [[1]], g: l1(1e-170), f: squaredDistance([3e-170]) }, limit);
    expect(x[0] / 1e-170).toBeCloseTo(2, 4);
  });
});

it("certifies an optimum of 0 at a kink", () => {
  expectOptimum(solve({ K: square, g: simplex(), f: totalVariation1d(0.3) }, limit), 0);
});

it("takes gamma in the caller's units, whatever the columns' norms", () => {
  const K = tall.map((row) => row.map((entry, j) => entry * 2 ** j));
  const problem = { K, g: elasticNet(1, 5), f: translate(l1(), b) };
  expectOptimum(solve(problem, { gamma: 5 }), solve(problem).objective);
});
