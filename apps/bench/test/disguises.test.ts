import { expect, it } from "vitest";
import { caseOf, nameOf } from "../src/disguises/cases.js";
import { isWrong, judge, wasRun } from "../src/disguises/judge.js";
import { OWN_LIBRARY } from "../src/disguises/library.js";

// `pnpm bench disguises --seed N` shows a case.
it("no answer to a disguised problem is wrong, and 99 in 100 are solved", () => {
  const cases = Array.from({ length: 540 }, (_, seed) => caseOf(seed));
  const run = cases.map((one) => judge(one, OWN_LIBRARY, { maxIterations: 10_000 })).filter(wasRun);
  const described = (one) => `${one.seed} (${nameOf(one)}): ${one.reason}`;
  expect(run.length).toBeGreaterThan(500);
  expect(run.filter(isWrong).map(described)).toEqual([]);
  const limits = run.filter(({ verdict }) => verdict !== "solved").map(described);
  expect(limits.length, limits.join("\n")).toBeLessThanOrEqual(0.01 * run.length);
});

// biome-ignore format: a table
it.each([
  [21866, "two balls apart, with x far out along a flat direction"],
  [1019111, "the same, with a cone"],
  [3012125, "the same, with rows"],
  [6585, "a cone that only bounds of 1e20 stop"],
  [1017114, "the same, beside a variable of that size"],
  [21821, "a contradiction of some ulps between nearly parallel rows"],
  [22018, "the same, with a quadratic"],
  [3026550, "the same, as a quadratic program"],
  [2026976, "the same, beside a big row"],
  [9006, "a flat quadratic that only an idle bound stops"],
  [1013973, "a flat quadratic beside a column in far larger units"],
  [3004547, "a flat quadratic program whose slope is some ulps of its terms, far out"],
  [3004360, "nearly parallel columns inside a least-squares g"],
  [4003174, "an ulp of a variable whose cost is 1e12"],
  [4011707, "a perfect fit that has run off, beside a big row"],
  [4015291, "a contradiction of some ulps, with columns in other units"],
  [4022994, "a flat edge of a cone, with a cost on the dust in it"],
  [4056205, "a shifted cone that is missed by some hundred ulps"],
  [4057274, "nearly parallel equations with one solution, which lies on its bounds"],
  [5013045, "nearly parallel equations whose ray nearly cancels"],
  [5017511, "a perfect fit that has run off, after a shift"],
  [6058164, "a contradiction in a quadratic program, far out along a flat direction"],
  [6062216, "a slope in a quadratic program, far out along it"],
  [8037132, "a flat quadratic whose value is all rounding, far out"],
  [22559, "a plain quadratic program, so far out that Qx drowns its costs"],
  [10018198, "a wedge whose tip is the one feasible point"],
  [9956, "a fit whose last digit of x moves the objective"],
  [1002701, "a program whose costs cancel far out"],
  [1017443, "the same, beside a big row"],
  [1004659, "a big row that is missed by hundreds of ulps"],
  [8060222, "a perfect fit that has run off, with huge multipliers that cancel"],
  [12013643, "the same, from a far guess"],
  [12006131, "a ray of a quadratic program whose slope is 1e-11 of its costs"],
])("seed %i is not answered wrongly: %s", (seed) => {
  const { verdict, reason } = judge(caseOf(seed), OWN_LIBRARY, { maxIterations: 5000 });
  expect(["solved", "limit"], reason).toContain(verdict);
});
