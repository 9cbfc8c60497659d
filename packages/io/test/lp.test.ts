import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { toMatrix } from "@grpda/linalg";
import loadHighs from "highs";
import { describe, expect, test } from "vitest";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { InputError, readLp, readProgram } from "../src/index.js";

/** A file written with "|" for a new line. */
const file = (text) => text.replaceAll("|", "\n");
const read = (text) => readLp(file(text));
const plain = ({ A, Q, ...rest }) => ({
  ...Object.fromEntries(
    Object.entries(rest).map(([key, value]) => [
      key,
      ArrayBuffer.isView(value) ? [...value] : value,
    ]),
  ),
  A: A.rows > 0 ? toMatrix(A).to2DArray() : [],
  Q: Q && toMatrix(Q).to2DArray(),
});

const PLAN = {
  sense: "max",
  c: [3, 5],
  A: [
    [0, 2],
    [3, 2],
  ],
  rowLower: [-Infinity, -Infinity],
  rowUpper: [12, 18],
  lower: [0, 0],
  upper: [4, Infinity],
  Q: undefined,
  notes: [],
};

describe("the same plan", () => {
  const WRITERS = {
    PuLP: "\\* plan *\\|Maximize|OBJ: 3 doors + 5 windows|Subject To|frames: 2 windows <= 12|glass: 3 doors + 2 windows <= 18|Bounds| doors <= 4|End|",
    GLPK: "\\* Problem: plan *\\||Maximize| obj: + 3 x + 5 y||Subject To| a: + 2 y <= 12| b: + 3 x| + 2 y <= 18||Bounds| 0 <= x <= 4||End|",
    Gurobi:
      "\\ Model plan|\\ LP format - for model browsing. Use MPS format to capture full model detail.|Maximize|  3 x[a,-1] + 5 x[b,2]|Subject To| cap[0]: 2 x[b,2] <= 12| cap[1]: 3 x[a,-1] + 2 x[b,2]|   <= 18|Bounds| x[a,-1] <= 4|End|",
    CPLEX:
      "\\ENCODING=ISO-8859-1|\\Problem name: plan||Maximize| obj1: 3 x(1) + 5 x(2)|Subject To| c1: 2 x(2) <= 12| c2: 3 x(1) + 2 x(2) <= 18|Bounds| 0 <= x(1) <= 4|End|",
  };
  test.each(Object.entries(WRITERS))("as %s writes it", (_, text) => {
    expect(plain(read(text))).toMatchObject({ ...PLAN, name: "plan" });
  });

  test.each([
    "MAXIMISE 3x+5y|s.t. 2y<12|3x+2y=<18|BOUND|4>=x|END",
    "max: 3*x + 5 * y \\ profit|such that:|a : 2y ≤ 12 b: 18 ≥ 3x + 2y|bounds: |x ≤ 4|y <= +Inf|end",
    "Maximum|profit:|1x + 5e0y + 2 x|st|y + y - 2 <= 10|3 x <= 18 − 2 y|Bounds|x <= 4 y >= 0|End",
    "max|3 gen + 5 end|st|max: 2 end <= 12|gen + 2 gen + 2| end <=|1.8e+1|bounds|gen <= 4|end <= 1e30|end",
    "max| obj: +3 1 +5 2E5 |st| 1: +2 2E5 <= +12| ..2: +3 1 +2| 2E5 <= +18|bounds| 1 <= 4|bin|gen|semi|end",
    "Maximize|3 größe + 5 木|Subject To|2 木 <= 12|Lazy Constraints|3 größe + 2 木 <= 18|Bounds|größe <= 4|End",
  ])("as %s", (text) => {
    expect(plain(read(text))).toMatchObject(PLAN);
  });

  test("is told from MPS by its contents, also gzipped or in UTF-16", () => {
    const text = file(WRITERS.PuLP).replaceAll("\n", "\r\n");
    for (const input of [text, gzipSync(text), Buffer.from(`\ufeff${text}`, "utf16le")]) {
      expect(plain(readProgram(input))).toMatchObject(PLAN);
    }
    const mps = file("* max|ROWS| N cost|COLUMNS| x cost 1|QUADOBJ| x x 2|ENDATA");
    expect(plain(readProgram(mps))).toMatchObject({ c: [1], Q: [[2]] });
    expect(() => readProgram(mps, { format: "lp" })).toThrow("starts with Minimize or Maximize");
  });
});

test.each([
  ["x + y >= 2", [1, 1], 2, Infinity],
  ["- x == - 2.5", [-1, 0], -2.5, -2.5],
  ["-5 <= x - y + 1 <= 5", [1, -1], -6, 4],
  ["r: 5 >= x >= -inf", [1, 0], -Infinity, 5],
  ["x >= 2 y", [1, -2], 0, Infinity],
  ["r: <= 3", [0, 0], -Infinity, 3],
  ["x - - y <= 1e30", [1, 1], -Infinity, Infinity],
])("the constraint %s", (text, row, lower, upper) => {
  const model = plain(read(`min|x + y|st|${text}|end`));
  expect(model).toMatchObject({ A: [row], rowLower: [lower], rowUpper: [upper] });
});

test("a constraint without a name is named by its place, and may start with a sign", () => {
  expect(read("min|st|x >= 1|- x >= -5|c1: x <= 3|end").rowNames).toEqual(["c1_", "c2", "c1"]);
});

test.each([
  ["bounds|x FREE", -Infinity, Infinity, []],
  ["bounds|x = -3", -3, -3, []],
  ["bounds|- infinity <= x <= 1.5e-3", -Infinity, 0.0015, []],
  ["bounds|x >= -2|x <= 7", -2, 7, []],
  ["bounds|2 <= x", 2, Infinity, []],
  ["Generals|x", 0, Infinity, [0]],
  ["Binaries x", 0, 1, [0]],
  ["bounds|x = 1|bin|x", 1, 1, [0]],
])("%s", (text, lower, upper, integerColumns) => {
  const model = plain(read(`min|x|${text}|end`));
  expect(model).toMatchObject({ lower: [lower], upper: [upper], integerColumns, notes: [] });
});

test.each([
  "x + 0 y + 7 + [ 2 x ^ 2 - 2 x * y + 4 y ^2 ] / 2",
  "+1 x + [ +2 x * x -2 x * y +4 y * y  ]/2  +7",
  "7 + x - [2x*y - 2x^2]/2 + 2 y²",
  "x + x^2 - 0.5 x*y - 0.5 y*x + [ 2 y^2 ] + 7",
])("the objective %s", (text) => {
  const Q = [
    [2, -1],
    [-1, 4],
  ];
  expect(plain(read(`min|${text}|end`))).toMatchObject({ c: [1, 0], constant: 7, Q });
});

test.each([
  ["min|x|st|x >= 1", "no End"],
  ["min|x|bounds|X <= 1|end", '"X"'],
  ["min|x|bounds|x <= -1|end", "stays 0"],
  ["min|+1 1 +1 10|bounds|1 <= 10|end", 'taken to be "10"'],
  ["min|x/2|end", "does not divide"],
  ["min|x|\\* constant term = -4 *\\|end", "constant -4"],
])("%s is read with a note", (text, note) => {
  expect(read(text).notes).toEqual([expect.stringContaining(note)]);
});

test.each([
  ["", "the file is empty"],
  ["st|x <= 1", "line 1: an LP file starts with Minimize or Maximize"],
  ["max: 3x + 2y;|c1: x <= 4;", "line 1: a statement does not end in a semicolon"],
  ["min|x +|st|x >= 1", "line 2: a term is missing at the end"],
  ["min|x y", 'line 2: expected a sign, or a line that starts with Subject To, but found "y"'],
  ["min|x|x + y >= 1", "line 3: expected a sign, or a line that starts with Subject To"],
  ["min|x|max|y", "line 3: there is a second objective"],
  ["min|x ^ 3", "line 2: the only power"],
  ["min|[ x^2|st", "line 2: the ] that closes the bracket is missing"],
  ["min|[ x^2 ] / 0", "line 2: a divisor"],
  ["min|1e999 x", 'line 2: "1e999" is too large'],
  ["min|x|st|a: x + y|b: x <= 1", "line 4: a sign, or a comparison such as <= 5 is missing"],
  ["min|x|st|a: x <=|b: x <= 1", "line 4: a number is missing"],
  ["min|x|st|a: x <= 1|a: x >= 0", 'line 5: there is already a constraint named "a"'],
  ["min|x|st|3,5x <= 1", 'line 4: "3,5x" is not a number'],
  ["min|x|st|x <= 1,000", 'line 4: "1,000" is not a number'],
  ["min|x|st|x <= 1 000", 'line 4: expected the end of the constraint, but found "000"'],
  ["min|x|st|1/2 x <= 1", 'line 4: "1/2" is not a number'],
  ["min|x|st|2(x + y) <= 1", "line 4: parentheses do not group"],
  ["min|x|st|x * 2 <= 1", "line 4: a coefficient comes before"],
  ["min|x|st|x, y >= 0", 'line 4: expected a sign, or a comparison such as <= 5, but found "y"'],
  ["min|x|st|x + [ x^2 ] <= 1", "line 4: a constraint must be linear"],
  ["min|x|st|x * y <= 1", "line 4: a constraint must be linear"],
  ["min|x|st|b = 1 -> x <= 1", "line 4: indicator constraints"],
  ["min|x|st|1 <= x >= 0", "line 4: two comparisons must point the same way"],
  ["min|x|st|y <= x <= 3", "line 4: between two comparisons"],
  ["min|x|st|1 <= x|+ y <= 3", "line 5: it is unclear"],
  ["min|x|st|x >= inf", "line 4: an infinite bound"],
  ["min|x|bounds|x + y <= 1", "line 4: a bound compares one variable"],
  ["min|x|bounds|2x <= 1", "line 4: a bound compares one variable"],
  ["min|x|bounds|x <= y", "line 4: a bound compares one variable"],
  ["min|x|semi-continuous|x", 'line 4: "x" is semi-continuous'],
  ["min|x|SOS|s1: S1:: x:1", 'line 3: the section "SOS" is not supported'],
  ["min|x|end|x <= 1", 'line 4: "x" comes after End'],
])("%s is refused", (text, message) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(message);
});

/** The objective, the rows' distances from their bounds and the columns' bounds, at a point that names fix. */
function fingerprint(model, names) {
  const { A, Q, c, constant, rowLower, rowUpper, lower, upper } = model;
  const x = names.map((name) =>
    Math.sin([...name].reduce((hash, t) => (hash * 31 + t.charCodeAt(0)) % 1e6, 0)),
  );
  const rows = new Float64Array(A.rows);
  const sums = { objective: constant, above: 0, below: 0, lower: 0, upper: 0 };
  const finite = (value) => (Number.isFinite(value) ? value : 0);
  for (let k = 0; k < A.values.length; k++)
    rows[A.rowIndices[k]] += A.values[k] * x[A.columnIndices[k]];
  for (let k = 0; k < Q?.values.length; k++)
    sums.objective += (Q.values[k] * x[Q.rowIndices[k]] * x[Q.columnIndices[k]]) / 2;
  for (const [i, value] of rows.entries()) {
    sums.above += Math.log1p(Math.abs(finite(value - rowLower[i])));
    sums.below += Math.log1p(Math.abs(finite(value - rowUpper[i])));
  }
  for (const [j, value] of x.entries()) {
    sums.objective += c[j] * value;
    sums.lower += value * Math.atan(lower[j]);
    sums.upper += value * Math.atan(1 / upper[j]);
  }
  return sums;
}

describeWithData("public models as HiGHS writes them", () => {
  test("every Netlib model, and some quadratic ones, is the same as in its MPS file", async () => {
    const highs = await loadHighs({ print: () => {} });
    const netlib = Object.entries(readReference("lp")).filter(([, { group }]) =>
      /netlib/.test(group),
    );
    const quadratic = ["HS21", "HS268", "QAFIRO", "DUALC1", "QBANDM"].map(
      (name) => `qp/${name}.qps.gz`,
    );
    for (const path of [...netlib.map(([name]) => `lp/${name}`), ...quadratic]) {
      const bytes = readFileSync(dataPath(path));
      const peer = highs.createModel();
      peer.readModel({ format: "mps", data: path.endsWith(".gz") ? gunzipSync(bytes) : bytes });
      const [original, copy] = [readProgram(bytes), readProgram(peer.exportModel("lp"))];
      peer.dispose();
      // HiGHS numbers the columns if it cannot write one of their names.
      const isRenamed = !original.columnNames.includes(copy.columnNames[0]);
      const names = copy.columnNames.map((name) =>
        isRenamed ? original.columnNames[+name.slice(1)] : name,
      );
      const found = fingerprint(copy, names);
      for (const [key, value] of Object.entries(fingerprint(original, original.columnNames))) {
        expect(Math.abs(found[key] - value), `${path}: ${key}`).toBeLessThan(
          1e-8 * (1 + Math.abs(value)),
        );
      }
    }
  });
});
