import { expect, test } from "vitest";
import { readGame, readNfg } from "../src/index.js";
import { arrayFile, coordinateFile, nfgFile, npyFile, rowsOf } from "./matrices.js";

const payoffs = [
  [1, -2, 3],
  [0, 5, -6],
];
const rowNames = ["up", "down"];
const columnNames = ["l", "m", "r"];

test.each([
  ["1,-2,3\n0,5,-6", {}],
  [" 1 -2  3\n 0  5 -6", {}],
  ["l,m,r\n1,-2,3\n0,5,-6", { columnNames }],
  ["up,1,-2,3\ndown,0,5,-6", { rowNames }],
  [",l,m,r\nup,1,-2,3\ndown,0,5,-6", { rowNames, columnNames }],
  ["me/you,l,m,r\nup,1,-2,3\ndown,0,5,-6", { rowNames, columnNames }],
  ["     l  m  r\nup   1 -2  3\ndown 0  5 -6", { rowNames, columnNames }],
  [",1,2,3\n1,1,-2,3\n2,0,5,-6", { rowNames: ["1", "2"], columnNames: ["1", "2", "3"] }],
  ["bid,l,m,r\n$5,1,-2,3\n$9,0,5,-6", { rowNames: ["$5", "$9"], columnNames }],
  [arrayFile(payoffs), {}],
  [coordinateFile(payoffs), {}],
  [npyFile(payoffs), {}],
  [nfgFile(payoffs), {}],
])("readGame takes form %#", (input, names) => {
  const game = readGame(input);
  expect(rowsOf(game.payoffs)).toEqual(payoffs);
  expect({ rowNames: game.rowNames, columnNames: game.columnNames }).toEqual(names);
});

test("a game's table must hold a number in every cell", () => {
  expect(() => readGame("1,2\n3,\n5,6")).toThrow(/line 2, column 2.*fill it in$/);
  expect(() => readGame(",a,b\nx,1,win\ny,0,lose")).toThrow(/line 2.*not a number/);
});

test.each([
  ["1 2\n3", /line 2 has only "3"/],
  ["1 2 3\n4\n5", /line 2 has only "4"/],
  ["1 200\n300", /line 2 has only "300"/],
  ["1.5  -2\n3\n4", /line 2 has only "3"/],
  ["Payoffs\n1 2\n3\n4", /"1 2".*--header/],
  ["1/2,1/3\n1,2", /first row has "1\/2".*--header/],
  ["inf,-inf\n1,2", /first row has "inf"/],
  ["1/2 1\n1/3 2", /first column has "1\/2".*--row-names/],
  [",1,2\n3,4,5\n7,7,8", /empty cell and counts up.*--header/],
])("payoffs are not taken for names in %j", (input, message) => {
  expect(() => readGame(input)).toThrow(message);
});

test("names that look like payoffs can be asked for", () => {
  expect(readGame("1/2,1/3\n1,2", { header: true }).columnNames).toEqual(["1/2", "1/3"]);
  expect(readGame("1/2 1\n1/3 2", { rowNames: true }).rowNames).toEqual(["1/2", "1/3"]);
});

test("one empty strategy stands for the millions that a sparse game declares", () => {
  const banner = "%%MatrixMarket matrix coordinate real general";
  const game = readGame(`${banner}\n40000000 30000000 2\n1 5 2\n39000000 7 -3`);
  expect(game.rowNames).toEqual(["row 1", "row 2", "row 39000000"]);
  expect(game.columnNames).toEqual(["column 1", "column 5", "column 7"]);
  expect(rowsOf(game.payoffs).flat()).toEqual([0, 2, 0, 0, 0, 0, 0, 0, -3]);
  expect(game.notes).toHaveLength(2);
});

test("remarks can be left out, and a total row is left out too", () => {
  const game = readGame(",a,why\nx,1,ok\ny,2,ok\nTotal,3,ok", { ignore: ["why"] });
  expect([game.columnNames, game.notes]).toEqual([["a"], [expect.stringContaining('"Total"')]]);
});

test("a Matrix Market array with a damaged banner is not read as a table", () => {
  expect(() => readGame(`x${arrayFile(payoffs)}`)).toThrow("starts with %%MatrixMarket");
});

test("a pair of payoffs is not taken for a decimal comma", () => {
  const pairs = ',a,b\nx,"3,3","0,5"\ny,"5,0","1,1"';
  expect(() => readGame(pairs)).toThrow(/pair of payoffs.*--decimal/);
  expect(rowsOf(readGame(pairs, { decimal: "," }).payoffs)[0]).toEqual([3.3, 0.5]);
});

test("the outcome form, with fractions, the null outcome and quotes in labels", () => {
  const game = readNfg(`NFG 1 R "a \\"b\\"" { "Ann" "Bo" } { { "x y" "" } { "{" } } "two
lines" { { "o" 1/3, -1/3 } } 0 1`);
  expect(game).toMatchObject({
    title: 'a "b"',
    players: ["Ann", "Bo"],
    rowNames: ["x y", "2"],
    columnNames: ["{"],
  });
  expect(rowsOf(game.payoffs)).toEqual([[0], [1 / 3]]);
});

test("the labels of a Gambit file are read in the encoding that is named", () => {
  const bytes = Buffer.from('NFG 1 R "\xe4\xe0" { "" "" } { 1 1 } 1 -1', "latin1");
  expect(readGame(bytes).notes).toEqual([expect.stringContaining("--encoding")]);
  expect(readGame(bytes, { encoding: "windows-1251" })).toMatchObject({ title: "да", notes: [] });
});

test("a constant sum is recognised through rounding", () => {
  expect(readNfg('NFG 1 D "" { "" "" } { 1 3 } 0.1 0.2 0.3 0 1000.1 -999.8').payoffSum).toBe(0.3);
});

test.each([
  [
    '{ "a" "b" } { 1 2 } 1 1 1 1.000001',
    /not zero-sum.*2 in row 1, column 1.*2.000001 in row 1, column 2/,
  ],
  ['{ "a" "b" "c" } { 1 1 1 } 0 0 0', /3 players/],
  ['{ "a" "b" } { 1000000000000 2 }', /limit/],
  ['{ "a" "b" } { 1 2 } 1 -1', /expected a payoff, but the file ends/],
  ['{ "a" "b" } { 1 1 } 1 -1 2', /expected the end/],
  ['{ "a" "b" } { 1 1 } 1/0 1', /found "1\/0"/],
  ['{ "a" "b" } { 1 1 } { { "" 1 -1 } } 2', /outcome, from 0 to 1/],
])("%s is refused", (body, message) => {
  expect(() => readNfg(`NFG 1 R "" ${body}`)).toThrow(message);
});

test("a row and a column of totals are no strategies", () => {
  const text = ",a,b,c,All\nx,1,2,4,7\ny,3,1,1,5\nz,2,5,0,7\nAlle,6,8,5,19";
  expect(readGame(text)).toMatchObject({ rowNames: ["x", "y", "z"], columnNames: ["a", "b", "c"] });
  expect(readGame(text, { keepTotals: true }).payoffs).toMatchObject({ rows: 4, columns: 4 });
  expect(readGame(",a,b\nx,1,-1\ny,-1,1\nSumme,0,0").rowNames).toEqual(["x", "y"]);
  expect(readGame(",a,b\nx,1,2\ny,2,1\nboth,3,3").rowNames).toHaveLength(3);
});
