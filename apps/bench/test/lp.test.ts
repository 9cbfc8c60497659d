import { readFileSync } from "node:fs";
import { readMps } from "@grpda/io";
import { linearProgram } from "@grpda/problems";
import { expect, test } from "vitest";
import { dataPath, describeWithData } from "#testing/reference-data";
import { checkAnswer } from "../src/lp/check.js";
import { listInstances } from "../src/lp/instances.js";
import { meanSeconds } from "../src/lp/race.js";
import { loadSolver } from "../src/lp/solvers.js";

const bakery = () =>
  readMps(readFileSync(new URL("../../../examples/bakery.mps", import.meta.url)));

test("the check of an answer trusts nothing that a solver says", () => {
  const model = bakery();
  const { x, objective } = linearProgram(model, { tolerance: 1e-10 });
  const verdict = (status, point) =>
    checkAnswer({ status: "optimal", objective }, model, { status, x: point }, 1e-6).verdict;
  expect(verdict("optimal", x)).toBe("solved");
  expect(verdict("time-limit", x)).toBe("unsolved");
  expect(verdict("infeasible", x)).toBe("wrong");
  expect(verdict("optimal", x.with(0, x[0] - 1))).toBe("inaccurate");
  // The right objective, from bread alone.
  expect(verdict("optimal", Float64Array.of(objective / 18, 0, 0, 0))).toBe("inaccurate");
});

test("HiGHS is given the program's sense", async () => {
  const model = bakery();
  const answer = (await loadSolver("highs-simplex"))(model)({ tolerance: 1e-6, timeLimit: 60 });
  const reference = { status: "optimal", objective: 715.875 };
  expect([model.sense, checkAnswer(reference, model, answer, 1e-6).verdict]).toEqual([
    "max",
    "solved",
  ]);
});

test("without data the programs are generated, and HiGHS confirms their planted optima", async () => {
  const instances = listInstances("no such folder").slice(0, 3);
  const simplex = await loadSolver("highs-simplex");
  expect(instances.map(({ group }) => group)).toEqual(["generated", "generated", "generated"]);
  for (const instance of instances) {
    const model = instance.read();
    const answer = simplex(model)({ tolerance: 1e-9, timeLimit: 600 });
    expect(checkAnswer(instance, model, answer, 1e-9).verdict).toBe("solved");
  }
});

test("a miss is charged its time limit", () => {
  const run = { group: "netlib", seconds: 1, timeLimit: 7 };
  const runs = [
    { ...run, verdict: "solved" },
    { ...run, verdict: "inaccurate" },
  ];
  expect(meanSeconds(runs as never, 1)).toBeCloseTo(3, 12);
});

/** Iteration ceilings, at about three times what is needed. */
const NETLIB = {
  afiro: 1000,
  boeing2: 3000,
  e226: 8000,
  perold: 25_000,
  seba: 2000,
  standgub: 2000,
};

describeWithData("public linear programs", () => {
  test("the format examples, the infeasible programs and some of Netlib are right", () => {
    // Skips the test where only the sets that can be downloaded are there.
    dataPath("lp/itest2.mps");
    const instances = listInstances(dataPath("")).filter(
      ({ name, group }) => name in NETLIB || group === "format" || group === "netlib-infeasible",
    );
    expect(instances).toHaveLength(23);
    for (const instance of instances) {
      const model = instance.read();
      const maxIterations = NETLIB[instance.name] ?? 50_000;
      const result = linearProgram(model, { relax: true, maxIterations });
      expect(checkAnswer(instance, model, result, 1e-6).verdict, instance.name).toBe("solved");
    }
  }, 60_000);

  test.each(["boeing2", "e226"])(
    "%s is infeasible once it must beat its optimum by a hundredth",
    (wanted) => {
      const [{ read, objective }] = listInstances(dataPath("")).filter(
        ({ name }) => name === wanted,
      );
      const { A, c, constant, lower, upper, rowLower, rowUpper } = read();
      const cut = {
        rows: A.rows + 1,
        columns: A.columns,
        rowIndices: [...Array.from(A.rowIndices), ...c.map(() => A.rows)],
        columnIndices: [...Array.from(A.columnIndices), ...c.keys()],
        values: [...Array.from(A.values), ...c],
      };
      const rows = {
        rowLower: [...rowLower, -Infinity],
        rowUpper: [...rowUpper, 1.01 * Number(objective) - constant],
      };
      const result = linearProgram({ c, A: cut, lower, upper, ...rows }, { maxIterations: 60_000 });
      expect(result.status).toBe("infeasible");
    },
  );
});
