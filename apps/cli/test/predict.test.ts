import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { grpda, grpdaJson, refusal, root, scratch } from "./grpda.js";

const VERSION_1 = "apps/cli/test/fixtures/model-version-1.json";

test("a model of format version 1 goes on working, with columns matched by name", () => {
  const result = grpdaJson(
    ["predict", VERSION_1, "-"],
    "Plan;note;months\nmonthly;;4\nyearly;x;10",
  );
  expect(result.predictions).toEqual(["yes", "no"]);
  expectClose(
    result.probabilities,
    [0.3, -2].map((score) => 1 / (1 + Math.exp(-score))),
  );
});

test("a date that is a level of a version 1 model stays a text, and a gap stays an error", () => {
  const words = ["predict", "apps/cli/test/fixtures/model-version-1-dates.json", "-"];
  expect(grpdaJson(words, "day,x\n2024-01-02,1\n2024-01-01,1").predictions).toEqual([16, 12]);
  expect(refusal(words, "day,x\n2024-01-04,1")).toContain("new to the model");
  expect(refusal(words, "day,x\n2024-01-01,")).toContain("the cell is empty");
});

test("a model of format version 2 reads dates, and fills gaps and new texts", () => {
  const rows = "day,age,town,years\n04/03/2024,30,Rome,1\n05/03/2024 ,999,Oslo,2\n,40,,";
  const { predictions, notes } = grpdaJson(
    ["predict", "apps/cli/test/fixtures/model-version-2.json", "-"],
    rows,
  );
  // The 4th of March was a Monday, 63 days after the origin.
  const scores = [
    0.063 + 0.2 - 0.3 + 0.5,
    0.064 - 0.45 + 0.1 - 0.4,
    0.03 + 0.03 - 0.4 + 0.25 - 0.04,
  ];
  expectClose(
    predictions,
    [1, 2, 1.5].map((years, i) => years * Math.exp(scores[i] - 1)),
  );
  expect(notes).toHaveLength(2);
});

test("a multinomial model gives the probability of every class", () => {
  const words = ["predict", "apps/cli/test/fixtures/model-version-2-classes.json", "-"];
  const [header, ...rows] = grpda(words, "length\n4\n-2").stdout.trim().split("\n");
  expect(header).toBe("size,probability of large,probability of medium,probability of small");
  expect(rows.map((row) => row.split(",")[0])).toEqual(["large", "small"]);
  const odds = [2, 1, -1].map(Math.exp);
  expectClose(
    rows[0].split(",").slice(1).map(Number),
    odds.map((one) => one / (odds[0] + odds[1] + odds[2])),
  );
});

test("dropped rows leave the others tied to their lines", () => {
  const { stdout } = grpda(
    ["predict", VERSION_1, "-", "--drop-missing"],
    "plan,months\nweekly,1\nmonthly,10",
  );
  expect(stdout).toBe("line,left,probability of yes\n3,no,0.5\n");
});

test("a newer model, or a file without a needed column, is refused", () => {
  const newer = readFileSync(join(root, VERSION_1), "utf8").replace('"version": 1', '"version": 3');
  expect(refusal(["predict", "-", "examples/customers.csv"], newer)).toContain("newer");
  expect(refusal(["predict", VERSION_1, "examples/houses.csv"])).toContain('no column "months"');
});

test.each([
  ["a table", "x,kind,y\n1,a,no\n2,b,no\n8,a,yes\n9,b,yes", [], ["no", "no", "yes", "yes"]],
  ["LIBSVM", "-1 1:1\n-1 1:2 3:1\n+1 1:8\n+1 1:9 3:1", ["--loss", "hinge"], [-1, -1, 1, 1]],
  ["no feature kept", "x,y\n1,2\n2,4", ["--lambda-ratio", "1"], [3, 3]],
])("a saved model predicts its own rows: %s", (_, table, flags, expected) => {
  const model = scratch()("model.json");
  grpdaJson(["fit", "-", "--lambda-ratio", "0.05", ...flags, "--out", model], table);
  expect(grpdaJson(["predict", model, "-"], table).predictions).toEqual(expected);
});

test("an output never replaces the input, even through a link", () => {
  const path = scratch({ "data.csv": "x,y\n1,2\n2,4" });
  symlinkSync(path("data.csv"), path("link.json"));
  expect(refusal(["fit", path("data.csv"), "--out", path("link.json")])).toContain(
    "it is an input",
  );
});

test("columns without names must keep their places", () => {
  const file = scratch();
  const rows = "2,1,5\n4,2,5\n6,3,5\n8,4,5";
  const fitTo = (target) =>
    grpdaJson(["fit", "-", "--target", target, "--lambda", "0", "--out", file("m.json")], rows);
  const words = ["predict", file("m.json"), "-"];
  fitTo("V1");
  expect(refusal(words, "7,5\n9,5")).toMatch(/there are 2 where the model was fitted to 3/);
  expect(grpdaJson(words, "0,7,5").predictions[0]).toBeCloseTo(14);
  expect(grpdaJson(words, "V2,V3\n7,5").predictions[0]).toBeCloseTo(14);
  fitTo("V3");
  expect(grpdaJson(words, "7,5").predictions).toEqual([5]);
});
