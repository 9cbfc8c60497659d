import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readLp } from "@grpda/io";
import { l1, point } from "@grpda/prox";
import { expect, test } from "vitest";
import { runIfSuited } from "../src/own/entrant.js";
import { loadSubject, problemEntrants } from "../src/own/module.js";
import { programEntrants } from "../src/own/program.js";

const LIMITS = { tolerance: 1e-6, timeLimit: 600 };
const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));

test.each([
  [
    "a maximum with a constant",
    "Maximize\n 4 x - x^2 + 1\nSubject To\n x <= 1\nEnd",
    4,
    "Clarabel",
  ],
  ["a linear program", "Maximize\n 3 x + y\nSubject To\n x + y <= 2\nEnd", 6, "HiGHS simplex"],
])("every solver of a race agrees on %s", async (_, text, optimum, peer) => {
  const entrants = await programEntrants(readLp(text));
  expect(entrants.map(({ name }) => name)).toContain(peer);
  for (const { name, solve } of entrants)
    expect(solve(LIMITS).objective, name).toBeCloseTo(optimum, 4);
});

test.each(["own-problem.mjs", "own-prox.mjs"])("%s can be raced", async (name) => {
  const { problem, g } = await loadSubject(example(name));
  expect(g === undefined).toBe(readFileSync(example(name), "utf8").includes("K:"));
  expect(problemEntrants(problem)[0].solve(LIMITS).status).toBe("optimal");
});

test("a method that needs strong convexity stands aside", () => {
  const entrants = problemEntrants({ K: [[1, 2]], g: l1(), f: point([2]) });
  const accelerated = entrants.find(({ name }) => name === "AGRPDA-L");
  expect(runIfSuited(accelerated, LIMITS).status).toBe("does not apply");
});
