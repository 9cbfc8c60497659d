import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FIGURES } from "../src/figures/catalogue.js";
import { withFigure } from "../src/figures/pages.js";
import { creditFor, tallyOf } from "../src/frame/credit.js";
import { inRepository } from "../src/frame/paths.js";

const pages = {
  benchmarks: readFileSync(inRepository("docs/benchmarks.md"), "utf8"),
  readme: readFileSync(inRepository("README.md"), "utf8"),
};
const rewritten = (name, results) =>
  withFigure(
    pages,
    FIGURES.find((figure) => figure.name === name),
    { machine: "an abacus", results },
  );
const finish = (role, seconds, more) => ({ name: role, role, outcome: "solved", seconds, ...more });

test("the manual has a place for every figure, and no section that nothing retakes", () => {
  const sections = pages.benchmarks.match(/(?<=<!-- )[\w-]+(?= -->)/g);
  expect(sections.toSorted()).toEqual(FIGURES.map(({ name }) => name).toSorted());
  for (const { headline } of FIGURES)
    if (headline) expect(pages.readme).toContain(`\n| ${headline.work} |`);
});

test("a miss and a wrong answer reach the manual, and lower the README's mean", () => {
  const account = { status: "optimal", method: "halpern", iterations: 5, solvedBy: "polishing" };
  const peer = finish("peer", 2);
  const { benchmarks, readme } = rewritten("gallery", [
    { name: "one", account, isWrong: false, ours: finish("ours", 1), peer },
    {
      name: "two",
      account,
      isWrong: false,
      ours: finish("ours", 8, { outcome: "time-limit" }),
      peer,
    },
    {
      name: "three",
      account,
      isWrong: true,
      ours: finish("ours", 8, { outcome: "inaccurate" }),
      peer,
    },
  ]);
  expect(benchmarks).toContain("It did not finish two.\n**It was wrong on three.**");
  expect(benchmarks).toContain("`pnpm bench gallery`, on: an abacus.");
  expect(readme).toMatch(
    /\| Ordinary convex models \|[^|]+\| 0\.50× \| polishing after Halpern's iteration \|\n/,
  );
});

test("a headline runs from the worst race to the best, and names no target", () => {
  const race = (seconds) => ({
    name: "case",
    finishes: [finish("ours", seconds, { solvedBy: "GRPDA-L" }), finish("peer", 1)],
  });
  const works = [{ atLeast: 1, aim: 3, races: [race(0.25), race(2)] }];
  const { benchmarks, readme } = rewritten("lasso", { versions: ["glmnet 1"], works });
  expect(readme).toContain("| 0.50× to 4.0× | GRPDA-L |");
  expect(benchmarks).not.toMatch(/SHORT|At least, aim/);
});

test("credit goes only to a method that took a step", () => {
  const credits = [0, 9, 9].map((iterations) =>
    creditFor({ solvedBy: "polishing", method: "grpda", iterations }),
  );
  expect(tallyOf(credits)).toBe("polishing after factorised GRPDA (2), polishing (1)");
  expect(tallyOf([..."aabcd"], 1)).toBe("a (2), others (3)");
});
