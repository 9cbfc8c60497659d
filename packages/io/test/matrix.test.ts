import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readLibsvm, readMatrixMarket, readNpy } from "../src/index.js";
import { npyFile, rowsOf } from "./matrices.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

describe("readMatrixMarket", () => {
  const read = (body) => readMatrixMarket(`%%MatrixMarket matrix ${body}`);
  test.each([
    ["coordinate real general\n% note\n\n1 2 3\n1 2 1.5\n1 2 1D+1\n1 1 0", "0,11.5"],
    ["Coordinate Pattern Symmetric\n2 2 2\n1 1\n2 1", "1,1;1,0"],
    ["coordinate integer skew-symmetric\n2 2 1\n2 1 3", "0,-3;3,0"],
    ["coordinate real general\n1 2 0", "0,0"],
    ["array real general\n2 2\n1\n2\n3\n4", "1,3;2,4"],
    ["array real symmetric\n3 3\n1\n2\n3\n4\n5\n6", "1,2,3;2,4,5;3,5,6"],
    ["array integer skew-symmetric\n3 3\n1\n2\n3", "0,-1,-2;1,0,-3;2,3,0"],
  ])("%j", (body, rows) => expect(rowsOf(read(body)).join(";")).toBe(rows));

  test.each([
    ["coordinate real general\n1000000000000 2 1\n1 1 1", /line 2: the number of rows.*limit/],
    ["coordinate real general\n2 2 1e12", /number of entries.*limit/],
    ["array real general\n1000000 1000000", /number of entries.*limit/],
    ["array real general\n15000 15000\n1", /ends after 1 of/],
    ["array real general\n2 2\n1 2\n3 4", /one value a line/],
    ["coordinate complex general\n1 1 1\n1 1 1 0", /found "complex"/],
    ["coordinate real general\n0 0 0", /empty/],
    ["coordinate real general\n2 2 1\n0 1 1", /line 3: expected a row/],
    ["coordinate real general\n2 2 1\n1 3 1", /line 3: expected a column/],
    ["coordinate real general\n2 2 1\n1 1 nan", /line 3: expected a value/],
    ["coordinate real general\n2 2 1\n1 1 1\n2 2 1", /line 4: there are more/],
    ["coordinate real general\n1 1 2\n1 1 1e308\n1 1 1e308", /add up/],
    ["coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1", /has both/],
    ["coordinate real symmetric\n2 3 0", /square/],
    ["coordinate real skew-symmetric\n2 2 1\n1 1 1", /diagonal/],
  ])("%j is refused", (body, message) => expect(() => read(body)).toThrow(message));
});

describe("readLibsvm", () => {
  test("comments, qid, empty rows and any order of indices", () => {
    const { X, y, firstIndex } = readLibsvm("# top\n+1 qid:4 3:2 1:.5 # why\n\n-1\n2.5\t2:1e1 ");
    expect([rowsOf(X).join(";"), [...y], firstIndex, X.layout]).toEqual([
      "0.5,0,2;0,0,0;0,10,0",
      [1, -1, 2.5],
      1,
      "sparse",
    ]);
  });

  test("the index 0 makes a file count from 0", () => {
    const { X, firstIndex } = readLibsvm("1 1:5\n1 0:7");
    expect([rowsOf(X).join(";"), firstIndex]).toEqual(["0,5;7,0", 0]);
  });

  test.each([
    ["1 1:1\n1 1000000000000:1", /line 2: an index.*limit/],
    ["1 2:1 1:1 2:3", /index 2 occurs twice/],
    ["1 -1:1", /expected an index/],
    ["1 1:", /expected a value/],
    ["1 1 2:3", /expected index:value/],
    ["1,2 1:1", /expected a label/],
    ["\n", /empty/],
  ])("%j is refused", (text, message) => expect(() => readLibsvm(text)).toThrow(message));
});

describe("readNpy", () => {
  test.each([
    ["float64.npy", "0.25,-0.5,0.75;1,1.25,-1.5"],
    ["float16-fortran.npy", "0.25,-0.5,0.75;1,1.25,-1.5"],
    ["int64-big-endian.npy", "1,-2,3;4,5,-6"],
    ["bool-vector.npy", "1;0;1"],
  ])("%s, as NumPy saved it", (name, rows) => {
    expect(rowsOf(readNpy(fixture(name))).join(";")).toBe(rows);
  });

  test("numbers that straddle chunks, even if the source has one buffer for them all", () => {
    const rows = Array.from({ length: 9000 }, (_, i) => [i / 7, -i - 1]);
    const bytes = npyFile(rows);
    function* source() {
      const buffer = Buffer.alloc(1001);
      for (let at = 0; at < bytes.length; at += buffer.length) {
        yield buffer.subarray(0, bytes.copy(buffer, 0, at));
      }
    }
    for (const input of [bytes, source]) expect(rowsOf(readNpy(input))).toEqual(rows);
  });

  test.each([
    [npyFile([[1]], "<f8", "(1000000000000, 2)"), /limit/],
    [npyFile([[1]], "<f8", "(2, 2)"), /ends after 1 of/],
    [npyFile([[1, 2]], "<f8", "(1, 1)"), /more than/],
    [npyFile([[1]], "<f8", "(1, 1, 1)"), /3 dimensions/],
    [npyFile([[1]], "|O"), /astype/],
    [npyFile([[1]], "<c8"), /astype/],
    [npyFile([[1, Number.NaN]]), /row 1, column 2/],
  ])("bad file %# is refused", (bytes, message) => expect(() => readNpy(bytes)).toThrow(message));
});
