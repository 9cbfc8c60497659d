import { expect, it } from "vitest";
import { caseOf, nameOf } from "../src/disguises/cases.js";
import { isWrong, judge, wasRun } from "../src/disguises/judge.js";
import { OWN_LIBRARY } from "../src/disguises/library.js";

// `pnpm bench disguises --seed N` shows a case.
it("no answer to a disguised problem is wrong, and 98 in 100 are solved", () => {
  const cases = Array.from({ length: 540 }, (_, seed) => caseOf(seed));
  const run = cases.map((one) => judge(one, OWN_LIBRARY, { maxIterations: 10_000 })).filter(wasRun);
  const described = (one) => `${one.seed} (${nameOf(one)}): ${one.reason}`;
  expect(run.length).toBeGreaterThan(500);
  expect(run.filter(isWrong).map(described)).toEqual([]);
  const limits = run.filter(({ verdict }) => verdict !== "solved").map(described);
  expect(limits.length, limits.join("\n")).toBeLessThanOrEqual(0.02 * run.length);
});
