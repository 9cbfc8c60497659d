import { readFileSync } from "node:fs";
import { toMatrix } from "@grpda/linalg";
import { expect, test } from "vitest";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { readMps, readQps } from "../src/index.js";

const HEAD = "ROWS| N cost| L r|COLUMNS| x cost 1 r 2| y r 1";
const file = (tail) => `${HEAD}|${tail}|ENDATA|`.replaceAll("|", "\n");

test.each([
  "QUADOBJ| x x 2| x y -1| y y 4",
  "QUADOBJ| x x 2| y x -1 y 4",
  "QMATRIX| x x 2| x y -1| y x -1| y y 4",
  "QMATRIX| x x 2| x y -2| y x 0| y y 4",
  "QSECTION cost| x x 2| y x -1| y y 4",
  "QSECTION| x x 2| x y -1| y x -1| y y 4",
  "ENDATA|NAME more|QUADOBJ| x x 2| x y -1| y y 4",
])("%s gives both triangles of Q, and the rest as readMps does", (tail) => {
  const { Q, ...rest } = readQps(file(tail));
  expect(toMatrix(Q).to1DArray()).toEqual([2, -1, -1, 4]);
  expect(rest).toEqual(readMps(file("")));
});

test("a linear program has a Q without entries", () => {
  expect(readQps(file("")).Q).toMatchObject({ rows: 2, columns: 2, values: { length: 0 } });
});

test.each([
  [
    "QCMATRIX r| x x 1",
    'line 7: the section QCMATRIX is not supported: the row "r" would be quadratic',
  ],
  [
    "QSECTION r| x x 1",
    'line 7: the section QSECTION is not supported: the row "r" would be quadratic',
  ],
  [
    "QUADOBJ| x y 1| y x 1",
    'line 9: the entry of Q for "y" and "x" is given twice: QUADOBJ lists one',
  ],
  ["QMATRIX| x x 1| x x 1", "line 9: the entry of Q"],
  ["QMATRIX| x y 1", "has no mirror image"],
  ["QSECTION| x y 1| y x 2", 'line 9: the entry of Q for "y" and "x" differs'],
  ["QUADOBJ| x z 1", 'line 8: the column "z" is not declared'],
  ["QUADOBJ| x y", 'line 8: the value for "y" is missing'],
  ["QUADOBJ| x x 1|QMATRIX", "line 9: QMATRIX gives Q a second time"],
])("%s is refused", (tail, message) => {
  expect(() => readQps(file(tail))).toThrow(message);
});

describeWithData("the Maros-Mészáros programs", () => {
  const read = (name) => readQps(readFileSync(dataPath(`qp/${name}`)));

  test("the smaller ones have their published sizes", () => {
    for (const [name, { rows, columns }] of Object.entries(readReference("qp"))) {
      if (columns > 1000) continue;
      const { A, Q } = read(name);
      expect([A.rows, A.columns, Q.rows, Q.values.length > 0], name).toEqual([
        rows,
        columns,
        columns,
        true,
      ]);
    }
  });

  test("DPKLO1 names its set of right-hand sides as it does a row", () => {
    const { rowNames, rowLower, rowUpper } = read("DPKLO1.qps.gz");
    const row = rowNames.indexOf("77");
    expect([rowLower[row], rowUpper[row]]).toEqual([3.5770112, 3.5770112]);
  });
});
