import { describe, expect, test } from "vitest";
import { EXPERIMENTS, gameSetting, lassoSetting } from "../src/paper/experiments.js";
import { drawFigure } from "../src/paper/figures.js";
import { reproduce, trace } from "../src/paper/reproduce.js";
import { agrees, comparisonTable, verdict } from "../src/paper/tables.js";

const limited = (setting, maxIterations) => ({
  ...setting,
  options: { ...setting.options, maxIterations },
});

test.each([
  ["i", 25_688],
  ["ii", 103_788],
])("fixed-step GRPDA solves game (%s) in the paper's %i iterations", (name, iterations) => {
  const [cell] = trace(gameSetting(name, "grpda"), [1e-7]).cells;
  expect(cell).toMatchObject({ isReached: true, iterations, extraTrials: 0 });
});

describe("extra trials an iteration", () => {
  test.each([
    ["grpda-l", "a game", 0.28, 0.31, () => gameSetting("ii", "grpda-l")],
    ["pda-l", "a game", 0.95, 1.05, () => gameSetting("ii", "pda-l")],
    ["grpda-l", "LASSO", 0.28, 0.31, () => lassoSetting("i", "grpda-l")],
    ["agrpda-l", "LASSO", 0.28, 0.31, () => lassoSetting("i", "agrpda-l")],
    ["pda-l", "LASSO", 0.95, 1.05, () => lassoSetting("i", "pda-l")],
  ])("of %s on %s are between %f and %f", (_method, _problem, low, high, setUp) => {
    const [cell] = trace(limited(setUp(), 400), [0]).cells;
    expect(cell).toMatchObject({ isReached: false, iterations: 400 });
    expect(cell.extraTrials / cell.iterations).toBeGreaterThanOrEqual(low);
    expect(cell.extraTrials / cell.iterations).toBeLessThanOrEqual(high);
  });
});

test("there is an experiment for every cell of both tables", () => {
  expect(EXPERIMENTS.flatMap(({ published }) => published)).toHaveLength(4 * 3 * 2 + 3 * 3 * 2);
});

test("a cell agrees when its count is close, or when both runs meet the limit", () => {
  expect(agrees({ isReached: true, iterations: 125 }, [100])).toBe(true);
  expect(agrees({ isReached: true, iterations: 126 }, [100])).toBe(false);
  expect(agrees({ isReached: true, iterations: 74 }, [100])).toBe(false);
  expect(agrees({ isReached: false, iterations: 100 }, [100])).toBe(false);
  expect(agrees({ isReached: true, iterations: 100 }, [null])).toBe(false);
  expect(agrees({ isReached: false, iterations: 100 }, [null])).toBe(true);
});

test("the linesearch methods reproduce game (i), in a table and a figure", async () => {
  const runs = EXPERIMENTS.slice(1, 3).map((experiment) =>
    reproduce({ ...experiment, tolerances: [1e-7] }),
  );
  expect(verdict(runs)).toMatch(/^2 of 2 cells/);
  expect(verdict([{ ...runs[0], published: [[5]] }])).toMatch(/Not so: game \(i\), PDA-L at 1e-7/);
  expect(comparisonTable(runs)).toMatch(/1e-7 \| \(i\) +\| GRPDA-L \| +[\d,]+ \| 11,010 /);
  const figure = await drawFigure(runs, "Games", "Gap");
  expect(figure.match(/class="mark-line/g)).toHaveLength(2);
  expect(figure).toContain(">1e-6<");
});
