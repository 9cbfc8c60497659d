import { describe, expect, it } from "vitest";
import { maxAbs, minus, norm, sum, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { expectCertified } from "./certified.js";
import { FORMS, randomProblem, solved, TWISTS } from "./examples.js";

const TRIALS = 24;

describe.each(Object.keys(TWISTS))("with %s", (name) => {
  it("the certificate holds when recomputed, and a warm start from the answer ends at once", () => {
    for (let seed = 0; seed < TRIALS; seed++) {
      const problem = randomProblem(seed, TWISTS[name]);
      const form = FORMS[seed % FORMS.length];
      const result = solved(problem, { tolerance: 1e-9, maxIterations: 500 }, form);
      expectCertified(problem, result, 1e-9);
      const again = solved(problem, { tolerance: 1e-9, x0: result.x, y0: result.y }, form);
      expect(again).toMatchObject({ status: "optimal", iterations: 0 });
    }
  });
});

it.each([
  { polish: false },
  { polish: false, screening: false },
  { polish: false, workingSet: false },
  { polish: false, workingSet: false, screening: false },
  { method: "grpda-l" },
  { method: "agrpda-l", gamma: 0.1 },
  { method: "pda-l", restart: true, polish: true },
])("%o reaches a certificate too", (options) => {
  for (const twist of ["nothing special", "zero weights", "constant and zero columns"]) {
    for (let seed = 0; seed < 4; seed++) {
      const problem = randomProblem(seed, TWISTS[twist]);
      const result = solved(problem, options);
      expectCertified(problem, result, 1e-6);
      expect(result.method).toBe(options.method ?? "grpda-l");
    }
  }
});

describe("a run that is cut short", () => {
  const problem = randomProblem(1, TWISTS["a tiny λ"]);
  it.each([
    ["iteration-limit", 3, { maxIterations: 3 }],
    ["iteration-limit", 250, { maxIterations: 250, tolerance: 0 }],
    ["time-limit", 0, { timeLimit: 0 }],
    [
      "stopped",
      4,
      {
        stop: ({ iteration, y, KTy }) =>
          iteration === 4 && maxAbs(minus(KTy, times(transpose(problem.K), y))) < 1e-12,
      },
    ],
  ])("says %s after %i iterations, with a gap that is true", (status, iterations, options) => {
    const result = solved(problem, options);
    expect(result).toMatchObject({ status, iterations });
    expect(result.objective - result.gap).toBeLessThanOrEqual(
      solved(problem, { tolerance: 1e-10 }).objective * (1 + 1e-12),
    );
  });
});

it("with an intercept, the dual point adds up to zero to its own rounding, not that of Kx", () => {
  for (let seed = 0; seed < 6; seed++) {
    const random = seeded(seed);
    const K = random.matrix(60, 200).map((row) => row.map((entry) => entry + 50));
    const b = random.vector(60).map((entry) => entry + 1000);
    const { status, y } = solved({ K, b, lambda: 2e-4, intercept: true }, { tolerance: 1e-8 });
    expect(status).toBe("optimal");
    expect(Math.abs(sum(y))).toBeLessThanOrEqual(1e-14 * norm(y));
  }
});
