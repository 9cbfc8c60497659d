import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readDataset } from "@grpda/io";
import { fit } from "@grpda/problems";
import { expect, test } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { grpda, grpdaJson, refusal, root, scratch } from "./grpda.js";

const houses = ["fit", "examples/houses.csv", "--target", "PRICE"];

test("by default it cross-validates, lists effects largest first, and draws both curves", () => {
  const plot = scratch()("plot.svg");
  const { status, stdout, stderr } = grpda([...houses, "--plot", plot]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^Note: Column "district" holds text[^\n]*\n$/);
  expect(stdout).toMatch(
    /\n {2}area +23\d\d.*R² 0\.9.*5-fold cross-validation.*Certified optimal/s,
  );
  const effects = Array.from(stdout.matchAll(/^ {2}\S+ +-?[\d.]+ +-?([\d.]+)$/gm), (m) =>
    Number(m[1]),
  );
  expect(effects.length).toBeGreaterThan(5);
  expect(effects).toEqual(effects.toSorted((a, b) => b - a));
  expect(readFileSync(plot, "utf8")).toMatch(
    /Path of the model.*district=Harbour.*cross-validation/s,
  );
});

test("at one lambda, --plot draws the coefficients above the convergence", () => {
  const plot = scratch()("plot.svg");
  const { coefficients } = grpdaJson([...houses, "--lambda-ratio", "0.1", "--plot", plot]);
  const area = `>area<.*>${Number(coefficients[0].toPrecision(4))}<`;
  expect(readFileSync(plot, "utf8")).toMatch(new RegExp(`Coefficients.*${area}.*Convergence`, "s"));
});

test("--one-standard-error takes the larger lambda of the search", () => {
  const { lambda, crossValidation } = grpdaJson([
    ...houses,
    "--one-standard-error",
    "--folds",
    "4",
  ]);
  expect(crossValidation).toMatchObject({ folds: 4, lambdaOneStandardError: lambda });
  expect(lambda).toBeGreaterThan(crossValidation.lambdaBest);
});

test("--alpha is lambda over the number of rows", () => {
  const flags = ["--no-header", "--no-intercept", "--no-standardize", "--alpha", "0.5"];
  const result = grpdaJson(["fit", "-", ...flags], "1,0,3\n0,1,0.5");
  expect(result).toMatchObject({ status: "optimal", lambda: 1, features: ["V1", "V2"] });
  expectClose([...result.coefficients, result.objective], [2, 0, 2.625], 1e-6);
});

// The columns are area, rooms, age, km_to_centre, four districts, garden and three more.
test.each([
  ["--loss median --nonnegative", { loss: "quantile", nonnegative: true }],
  ["--loss quantile --quantile 0.9", { loss: "quantile", quantile: 0.9 }],
  ["--loss huber --delta 9000 --l1-ratio 0.5", { loss: "huber", delta: 9000, l1Ratio: 0.5 }],
  [
    "--loss poisson --weight rooms=0 district=Mill=3",
    { loss: "poisson", weights: [1, 0, 1, 1, 1, 1, 3, 1, 1, 1, 1, 1] },
  ],
  ["--group area,Rooms --group district", { groups: [0, 0, 1, 2, 3, 3, 3, 3, 4, 5, 6, 7] }],
])("%s reaches the library", (flags, options) => {
  const { X, y } = readDataset(readFileSync(join(root, "examples/houses.csv")));
  const expected = fit(X, y, { ...options, lambdaRatio: 0.1 });
  const { objective } = grpdaJson([...houses, "--lambda-ratio", "0.1", ...flags.split(" ")]);
  expect(objective / expected.objective).toBeCloseTo(1, 5);
});

test("a group may be a column whose name holds a comma", () => {
  const table = '"hue, main",y\nred,1\nred,2\ntan,5\nblue,9';
  const { nonzeros } = grpdaJson(
    ["fit", "-", "--lambda-ratio", "0.9", "--group", "hue, main"],
    table,
  );
  expect(nonzeros).toBe(3);
});

test("names stay text on the terminal, in JSON, in SVG and in CSV", () => {
  const rows = Array.from({ length: 12 }, (_, i) => [
    i,
    (i * i) % 7,
    i % 3,
    i + ((i * i) % 7) + (i % 3),
  ]);
  const path = scratch({ "t.csv": ["__proto__,<script>&,\x1b[2J\u009b,=1+1", ...rows].join("\n") });
  const { stdout, stderr } = grpda([
    "fit",
    path("t.csv"),
    "--plot",
    path("p.svg"),
    "--out",
    path("m.json"),
  ]);
  const svg = readFileSync(path("p.svg"), "utf8");
  expect(stdout).toContain("\\u001b[2J\\u009b");
  expect(`${stdout}${stderr}${svg}`.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  expect(svg).toContain("&#60;script&#62;&#38;");
  const [header, ...predictions] = grpda(["predict", path("m.json"), path("t.csv")])
    .stdout.trim()
    .split("\n");
  expect(header).toBe("'=1+1");
  expectClose(
    predictions.map(Number),
    rows.map((row) => row[3]),
    0.5,
  );
});

test("a search that runs out of time is not a success", () => {
  const { status, stdout } = grpda([...houses, "--time-limit", "1e-9", "--json"]);
  expect([status, JSON.parse(stdout).status]).toEqual([3, "time-limit"]);
});

test.each([
  ["--target c", "a,b\n1,2", 'there is no column "c"; the columns are "a", "b"'],
  ["--missing refuse", "a,b\n1,2\nNA,3", /line 3, column 1.*--drop-missing/],
  ["--lambda -1", "", "--lambda"],
  ["--lambda 1 --alpha 1", "", "cannot be used with"],
  ["--lambda 1 --delta 2", "a,b\n1,2", '--delta belongs to the loss "huber"'],
  ["--loss hinge", "a,b\n1,2\n2,3\n3,4", /"b".*two classes, but line 4 is 4/],
  ["--loss poisson --drop-missing", "a,b\nNA,1\n2,2\n3,-1", "line 4 is -1"],
  ["--out --json", "a,b\n1,2", "--out needs a value"],
  ["--missing refuse --drop-missing", "a,b\n1,2", "contradicts"],
  ["--weight c=1", "a,b\n1,2", 'there is no column "c"'],
])("%s is refused", (flags, input, message) => {
  expect(refusal(["fit", "-", ...flags.split(" ")], input)).toMatch(message);
});

const tableOf = (header, count, row) =>
  [header, ...Array.from({ length: count }, (_, i) => row(i))].join("\n");
const wobble = (i) => ((i * 37) % 11) / 5 - 1;

test("an exposure gives the ratio of the rates, and predictions in proportion to it", () => {
  const model = scratch()("m.json");
  const table = "years,young,claims\n10,0,2\n30,0,2\n5,1,3\n15,1,2";
  const result = grpdaJson(
    ["fit", "-", "--exposure", "years", "--lambda", "0", "--out", model],
    table,
  );
  expect(result).toMatchObject({ loss: "poisson", features: ["young"] });
  expectClose(result.coefficients, [Math.log(5 / 20 / (4 / 40))], 1e-3);
  expectClose(
    grpdaJson(["predict", model, "-"], "young,years\n1,8\n0,0").predictions,
    [2, 0],
    1e-3,
  );
});

test("a weight of 2 repeats a row, also in --alpha and in the mean that fills a gap", () => {
  const fitTo = (table, ...flags) => grpdaJson(["fit", "-", "--alpha", "0.1", ...flags], table);
  const weighted = fitTo("x,w,y\n1,2,1\n2,1,4\n,1,3\n5,1,6", "--sample-weight", "w");
  const repeated = fitTo("x,y\n1,1\n1,1\n2,4\n,3\n5,6");
  const figures = ({ coefficients, objective, meanAbsoluteError }) => [
    ...coefficients,
    objective,
    meanAbsoluteError,
  ];
  expectClose(figures(weighted), figures(repeated), 1e-5);
});

test("three texts make a multinomial model, which predicts as it was fitted", () => {
  const model = scratch()("m.json");
  const table = tableOf("x,size", 60, (i) => [
    i + 8 * wobble(i),
    ["small", "mid", "big"][Math.floor(i / 20)],
  ]);
  const result = grpdaJson(["fit", "-", "--out", model], table);
  expect(result).toMatchObject({
    loss: "multinomial",
    classes: ["big", "mid", "small"],
    features: ["x"],
  });
  expect(result.crossValidation.accuracy).toBeGreaterThan(0.7);
  const { predictions } = grpdaJson(["predict", model, "-"], table);
  const hits = predictions.filter((size, i) => table.split("\n")[i + 1].endsWith(size));
  expect(hits.length / 60).toBeCloseTo(result.accuracy, 12);
  expect(refusal(["fit", "-", "--loss", "squared"], table)).toContain("must be multinomial");
});

test("dates give a trend that goes on, validated forward in time", () => {
  const model = scratch()("m.json");
  const table = tableOf("day,sales", 30, (i) => [`${30 - i}.01.2024`, 160 - 2 * i + wobble(i)]);
  expect(grpda(["fit", "-", "--forward", "--out", model], table).stdout).toContain(
    "5-fold cross-validation, forward in time",
  );
  expectClose(grpdaJson(["predict", model, "-"], "day\n2024-02-09").predictions, [180], 1.5);
});

test("folds by a column show that a group's own indicator predicts no other group", () => {
  const table = tableOf("ward,copy,y", 40, (i) => [i % 4, "abcd"[i % 4], 10 * (i % 4) + wobble(i)]);
  const search = (...flags) => grpdaJson(["fit", "-", ...flags], table).crossValidation;
  expect(search("--ignore", "ward").explained).toBeGreaterThan(0.9);
  expect(search("--fold-column", "ward")).toMatchObject({
    folds: 4,
    explained: expect.toSatisfy((share) => share < 0.1),
  });
});

test("a classifier's held-out figures are printed, and likely mistakes are pointed out", () => {
  expect(grpda(["fit", "examples/customers.csv"]).stdout).toMatch(
    /held out: accuracy \d\d\.\d%, AUC 0\.\d{3}/,
  );
  const grades = tableOf("x,grade", 30, (i) => [i + 9 * wobble(i), Math.floor(i / 10)]);
  expect(grpdaJson(["fit", "-", "--alpha", "0"], grades).notes.join()).toMatch(
    /3 values.*--loss multinomial.*no penalty.*--l1-ratio 0/,
  );
});

describeWithData("objectives match the reference to 1e-6", () => {
  test.each(["diabetes.tsv", "winequality-red.csv"])("%s", (name) => {
    const reference = readReference("regression")[name];
    const words = [
      "fit",
      dataPath(`regression/${name}`),
      "--target",
      reference.target_column,
      "--no-standardize",
    ];
    const cases = { with_intercept: [], no_intercept: ["--no-intercept"] };
    for (const [kind, flags] of Object.entries(cases)) {
      for (const { lambda_ratio: ratio, objective } of reference[kind].solutions) {
        const result = grpdaJson([...words, ...flags, "--lambda-ratio", String(ratio)]);
        expect(result).toMatchObject({ status: "optimal", backend: "simd" });
        expect(Math.abs(result.objective / objective - 1)).toBeLessThan(1e-6);
      }
    }
  });
});

test("a fault in the numbers is told in the user's names and flags", () => {
  expect(refusal(["fit", "-", "--lambda", "1"], "a,y\n1e200,2\n2,3")).toContain('column "a"');
  expect(refusal(["fit", "-"], "a,y\n1,2")).toContain("the file has 1");
  expect(refusal(["fit", "-", "--alpha", "1e308"], "a,y\n1,2\n2,3")).toContain("--alpha is");
});

test("--threads changes no answer", () => {
  const words = ["fit", "examples/houses.csv", "--lambda-ratio", "0.1"];
  const { coefficients } = grpdaJson(words);
  expect(grpdaJson([...words, "--threads", "2"]).coefficients).toEqual(coefficients);
  expect(refusal([...words, "--threads", "0"])).toContain("--threads");
});
