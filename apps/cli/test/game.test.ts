import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { grpda, grpdaJson, refusal, scratch } from "./grpda.js";

test("prints the value and both strategies by name", () => {
  const { status, stdout, stderr } = grpda(["game", "examples/rock-paper-scissors.nfg"]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(
    /Value: 0 to Ann\n.*rock +0.250000\n +paper +0.500000.*Bob.*Certified optimal/s,
  );
});

test("reads gzip from standard input, and prints the library's fields", () => {
  const result = grpdaJson(["game", "-"], gzipSync(",l,r\nu,2,0\nd,0,1"));
  expect(result).toMatchObject({
    status: "optimal",
    rowNames: ["u", "d"],
    columnNames: ["l", "r"],
  });
  expectClose([result.value, ...result.rowStrategy], [2 / 3, 1 / 3, 2 / 3], 1e-5);
  expect(result.gap).toBeLessThanOrEqual(result.threshold);
});

test("a limit gives exit code 3, the best answer so far, and the plot", () => {
  const plot = scratch()("plot.svg");
  const flags = ["--method", "grpda-l", "--max-iterations", "3", "--plot", plot];
  const { status, stdout } = grpda(["game", "examples/penalty-kick.csv", ...flags]);
  expect(status).toBe(3);
  expect(stdout).toMatch(/Value: .*Not certified: the iteration limit/s);
  expect(readFileSync(plot, "utf8")).toMatch(/^<svg.*<polyline points="[\d., ]+"/s);
});

test.each([
  [["game", "absent.csv"], "", /cannot read absent.csv: there is no such file/],
  [["game", "examples"], "", /it is a folder/],
  [["game", "-"], "1,2\n3,x\n4,5", /standard input: line 2, column 2/],
  [["game", "-", "--method", "newton"], "1", /--method is "newton".*grpda-l/],
  [["game", "-", "--tolerance", "-1"], "1", /--tolerance/],
  [["game", "-", "--plot", "absent/plot.svg"], "1", /cannot write absent/],
  [
    [
      "game",
      "examples/penalty-kick.csv",
      "--plot",
      "examples/../examples/penalty-kick.csv",
      "--method",
      "none",
    ],
    "",
    /it is an input/,
  ],
])("%j is refused", (words, input, message) => expect(refusal(words, input)).toMatch(message));

describeWithData("Gambit's games", () => {
  test("have their reference values, or are refused with the reason", () => {
    for (const [name, { value_for_player1: value }] of Object.entries(readReference("games"))) {
      const words = ["game", dataPath(`games/${name}`), "--tolerance", "1e-10"];
      if (value === null) expect(refusal(words)).toContain("not zero-sum or constant-sum");
      else expect(grpdaJson(words).value, name).toBeCloseTo(value, 8);
    }
  });
});

test("neither a penalty nor an offset hides the digits that matter", () => {
  const printed = (table) => grpda(["game", "-"], table).stdout;
  expect(printed("3,1,1000000\n1,2,1000000")).toMatch(/Value: 1.666666667 .*Certified optimal/s);
  expect(printed("1000000002,1000000000\n1000000000,1000000002.5")).toMatch(
    /Value: 1000000001.1111/,
  );
  expect(printed("1,-1000000000\n0,1")).toMatch(/column 2 +1e-9\n/s);
});
