import { readLp } from "@grpda/io";
import { expect, test } from "vitest";
import { pageOfRemote } from "../build/source.js";
import { verdictOnProgram } from "../src/program/solution-view.js";
import { describeViolation } from "../src/program/violation.js";

const program = readLp("Maximize\n x\nSubject To\n floor: x >= 1\n oven: 10 x <= 30\nEnd");
const violationAt = (x) =>
  describeViolation(program, { x: Float64Array.of(x), rowValues: Float64Array.of(x, 10 * x) });

test("the constraint that is missed by most is named, in its own units", () => {
  expect([3.0002, 0.5, 3 + 4e-16].map(violationAt)).toEqual([
    "Largest violation: the constraint oven is 0.002 above its upper bound of 30.",
    "Largest violation: the constraint floor is 0.5 below its lower bound of 1.",
    "Every constraint holds to rounding.",
  ]);
});

test("a program that has only met its tolerance is not called certified", () => {
  const met = { status: "optimal", solvedBy: "iteration", iterations: 9, seconds: 1 };
  const verdict = (exact) =>
    verdictOnProgram({ solution: { ...met, exact }, violation: violationAt(3.0002) });
  expect(verdict(false)).toEqual({
    isCertified: false,
    headline: "Optimal to the tolerance, not certified",
    detail: `${violationAt(3.0002)} Solved by iteration. 9 iterations in 1 s.`,
  });
  expect(verdict(true).headline).toBe("Certified optimal");
});

test("the link to the source carries no password, and no local path", () => {
  const remotes = ["git@example.org:a/b.git\n", "https://me:pw@example.org/a/b", "/home/me/b"];
  expect(remotes.map(pageOfRemote)).toEqual([
    "https://example.org/a/b",
    "https://example.org/a/b",
    undefined,
  ]);
});
