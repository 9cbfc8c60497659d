import { expect, test } from "vitest";
import { readProgram } from "../src/index.js";
import { limits } from "../src/limits.js";
import { takeCensus as countLp } from "../src/lp/census.js";
import { takeCensus as countMps } from "../src/mps/census.js";
import { freeFields } from "../src/mps/fields.js";
import { takeCensus as countTable } from "../src/table/census.js";

const SMALL = { ...limits, programNames: 4, programEntries: 3, quadraticEntries: 2 };

const mps = ({ rows = "", columns = "", squares = "" }) => `NAME
ROWS
 N cost
 N spare
 L a
 G b
${rows}COLUMNS
 m 'MARKER' 'INTORG'
 w cost 1 a 2
 b 3
 m 'MARKER' 'INTEND'
 x spare 1 a 0
 y b 1
 z cost 1
${columns}BOUNDS
 UP set w 1
QUADOBJ
 y y 1 z 1
${squares}ENDATA`;

const lp = (more) => `Minimize cost: 2e3 w + 3x + [ y^2 ] / 2 \\ a remark
Subject To
 a: w + x >= 1
 b-1 : 2 y <= 1e+3
 c: 0 z[i, -1] >= -inf
 d: 0 x = 0
${more}Bounds
 x free
General
 w, y
End`;

function count(file) {
  const fieldsOf = (line, section) => freeFields(line, section, () => true);
  if (file.startsWith("NAME")) countMps(file.split("\n"), fieldsOf, SMALL);
  else countLp(file.split("\n"), SMALL.programNames);
}

test.each([mps({}), lp("")])("the count passes a program that is at the limits (%#)", (file) => {
  const { columnNames, A } = readProgram(file);
  expect([columnNames.length, A.values.length]).toEqual([4, 3]);
  expect(() => count(file)).not.toThrow();
});

test("reading goes on where it was after a count", () => {
  expect(readProgram(`\\${" ".repeat(2 ** 24)}\n${lp("")}`)).toEqual(readProgram(lp("")));
});

test.each([
  ["rows is 5", mps({ rows: " E c\n" })],
  ["columns is 5", mps({ columns: " v cost 1\n" })],
  ["entries is 4", mps({ columns: " z a 1\n" })],
  ["entries of Q is 3", mps({ squares: " z z 1\n" })],
  ["rows is 5", lp(" e: 0 x = 0\n")],
  ["columns is 5", lp("Bounds\n v <= 1\n")],
])("the count refuses a program whose number of %s", (what, file) => {
  expect(() => count(file)).toThrow(`the number of ${what}, above the limit`);
});

test("the count of a table sees only its rows", () => {
  const layout = { skip: 1, width: 2, delimiter: "," };
  const run = (more, most) => () =>
    countTable(`a,b\n1,2\n,\n\n"x,y",3\n${more}Source: made up`.split("\n"), layout, most);
  expect(run("", { dimension: 2, entries: 4 })).not.toThrow();
  expect(run('"c,\nd,\ne",4\n', { dimension: 3, entries: 6 })).not.toThrow();
  expect(run("4,5\n", { dimension: 2, entries: 9 })).toThrow("line 6: the number of rows is 3");
  expect(run("4,5\n", { dimension: 9, entries: 5 })).toThrow("line 6: the number of cells is 6");
});
