import { expect, test } from "vitest";
import { verdictOn } from "../src/page/verdict.js";

test("a program that has only met its tolerance is not called certified", () => {
  const met = {
    status: "optimal",
    solvedBy: "iteration",
    violation: 0.002,
    iterations: 9,
    seconds: 1,
  };
  expect(verdictOn({ ...met, exact: false })).toEqual({
    isCertified: false,
    headline: "Optimal to the tolerance, not certified",
    detail: "A constraint is missed by 0.002. Solved by iteration. 9 iterations in 1 s.",
  });
  expect(verdictOn({ ...met, exact: true }).headline).toBe("Certified optimal");
});
