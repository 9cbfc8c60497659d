import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { InputError, readTable, writeCsv } from "../src/index.js";

function contents(input, options = {}) {
  const entries = readTable(input, options).columns.map(({ name, values, levels }) => [
    name,
    Array.from(values, (value) => levels?.[value] ?? value),
  ]);
  return Object.fromEntries(entries);
}

describe("a table as people save it reads like the clean one", () => {
  const clean = "area,town,price\n71.5,Köln,1250000\n88,Bad Ems,980\n102.25,Köln,31000\n";
  const expected = {
    area: [71.5, 88, 102.25],
    town: ["Köln", "Bad Ems", "Köln"],
    price: [1250000, 980, 31000],
  };
  const semicolons = clean.replaceAll(",", ";");
  const european = semicolons.replaceAll(".", ",");
  const prefixed = (starts) => clean.replace(/^(?=.)/gm, () => starts.shift());
  const forms = {
    clean,
    semicolons,
    tabs: clean.replaceAll(",", "\t"),
    bars: clean.replaceAll(",", " | "),
    "aligned spaces":
      "  area     town    price\n 71.5      Köln  1250000\n 88     Bad Ems      980\n102.25     Köln    31000",
    "spaces with quotes": 'area town price\n71.5 Köln 1250000\n88 "Bad Ems" 980\n102.25 Köln 31000',
    "decimal commas": european,
    "decimal commas in quotes": clean.replace(/(\d+)\.(\d+)/g, '"$1,$2"'),
    "thousands commas": clean.replace("1250000", '"1,250,000"').replace("31000", '"31,000"'),
    "Indian groups": clean.replace("1250000", '"12,50,000"'),
    "thousands points": european.replace("1250000", "1.250.000").replace("31000", "31.000"),
    "thousands told by another column": european.replace("31000", "31.000"),
    "thousands spaces": european
      .replace("1250000", "1\u00a0250\u202f000")
      .replace("31000", "31 000"),
    "thousands apostrophes": semicolons.replace("31000", "31'000"),
    currency: clean.replace(/,(\d+)\n/g, ",$$$1\n"),
    "full-width digits": clean.replace("88", "８８"),
    exponents: clean.replace("1250000", "1.25E+06"),
    "Windows-1252": Buffer.from(clean, "latin1"),
    "UTF-16 with tabs": Buffer.from(`\ufeff${clean.replaceAll(",", "\t")}`, "utf16le"),
    "gzip with CRLF": gzipSync(clean.replaceAll("\n", "\r\n")),
    "one accent decomposed": clean.replace("ö", "o\u0308"),
    "all in quotes": clean.replace(/[^,\n]+/g, '"$&"'),
    "padded quotes": clean.replace(/[^,\n]+/g, ' "$&" '),
    "blank rows": `\n${clean.replaceAll("\n", "\n \n,,\n")}`,
    "trailing empty columns": clean.replaceAll("\n", ",,\n"),
    "a trailing comma on data alone": clean.replace(/(\d)\n/g, "$1,\n"),
    "a trailing comma on the header alone": clean.replace("price", "price,"),
    "a leading empty column": prefixed([",", ",", ",", ","]),
    "a title": `Sales of houses\n${clean}`,
    "a padded title": `Sales,,\n,,\n${clean}`,
    "a title with commas": `Sales, 2024\n${european}`,
    "export details": `Exported,2024-05-01\nRows,3\n\n${clean}`,
    comments: `# one, two, three\n${clean}`,
    "group names": `Place,,Money\n${clean}`,
    "a sep= line": `sep=;\n${european}`,
    "NumPy's header": `# ${clean}`,
    "pandas' index": prefixed([",", "0,", "1,", "2,"]),
    "R's write.csv": prefixed(['"",', '"a",', '"b",', '"c",']),
    "R's write.table": prefixed(["", '"1",', '"2",', '"3",']),
  };
  test.each(Object.entries(forms))("%s", (_, input) => expect(contents(input)).toEqual(expected));

  test("what was passed over is told", () => {
    expect(readTable(forms.clean).notes).toEqual([]);
    expect(readTable(forms["a title"]).notes).toEqual([expect.stringContaining("line 2")]);
    expect(readTable(forms.currency).notes).toEqual([expect.stringContaining('"$"')]);
    expect(readTable(forms["R's write.csv"]).rowNames).toEqual(["a", "b", "c"]);
  });
});

test.each([
  ["1,2\n3,4", { V1: [1, 3], V2: [2, 4] }],
  ["1,2", { V1: [1], V2: [2] }],
  ["1,5;2,5\n3,5;4,5", { V1: [1.5, 3.5], V2: [2.5, 4.5] }],
  ["1,5  2,5\n3,5  4,5", { V1: [1.5, 3.5], V2: [2.5, 4.5] }],
  ["1,\t2\n3,\t4", { V1: [1, 3], V2: [2, 4] }],
  ["My title\n1.5,2\n3,4", { V1: [1.5, 3], V2: [2, 4] }],
  ["red,1\nblue,2", { V1: ["red", "blue"], V2: [1, 2] }],
  ['"1","2"\n"3","4"', { V1: [1, 3], V2: [2, 4] }],
  ['"10","20"\n3,4\n5,6', { 10: [3, 5], 20: [4, 6] }],
  [",0,1\n0,3,4\n1,5,6", { 0: [3, 5], 1: [4, 6] }],
  ["sale price\n1\n2", { "sale price": [1, 2] }],
  ["a,b\nTRUE,false\nFalse,true", { a: [1, 0], b: [0, 1] }],
  ["a,b\nx,u\ny,u", { a: ["x", "y"], b: ["u", "u"] }],
  ["a,b\n1.234,5\n2.345,6", { a: [1.234, 2.345], b: [5, 6] }],
  ["a;b\n1,234;0,5", { a: [1.234], b: [0.5] }],
  ["a,a,\n1,2,3", { a: [1], "a (2)": [2], V3: [3] }],
  ['a,b\n"x,\n""y""",1\n5" disk,2', { a: ['x,\n"y"', '5" disk'], b: [1, 2] }],
  ["tags,b\nx;y,1\nu;v,2", { tags: ["x;y", "u;v"], b: [1, 2] }],
  ["# of rooms,b\n1,2", { "# of rooms": [1], b: [2] }],
])("%j", (text, expected) => expect(contents(text)).toEqual(expected));

describe("what is ambiguous names the flag that settles it", () => {
  test.each([
    ["a;b\n1.234;5\n2.345;6", "--decimal", { decimal: "," }, { a: [1234, 2345], b: [5, 6] }],
    ['a,b\n"1,234",5', "--decimal", { decimal: "." }, { a: [1234], b: [5] }],
    ["a\tb\n950\t1\n1.200\t2", "--decimal", { decimal: "," }, { a: [950, 1200], b: [1, 2] }],
    ["x\n1,5\n2,5", "--delimiter", { delimiter: ";" }, { x: [1.5, 2.5] }],
    ["Sales,2024 Q1\na,b\n1,2\n3,4", "--skip 1", { skip: 1 }, { a: [1, 3], b: [2, 4] }],
    ["400,410,y\n1,2,3", "--header", { header: true }, { 400: [1], 410: [2], y: [3] }],
    ["land,2019,2020\nx,1,2", "--header", { header: true }, { land: ["x"], 2019: [1], 2020: [2] }],
    ["0,1,2\n0.5,1,7", "--no-header", { header: false }, { V1: [0, 0.5], V2: [1, 1], V3: [2, 7] }],
    [
      "a,b\n1,1\n2,2\n3+,3",
      "--categorical",
      { categorical: ["A"] },
      { a: ["1", "2", "3+"], b: [1, 2, 3] },
    ],
  ])("%j", (text, flag, options, expected) => {
    expect(() => readTable(text)).toThrow(flag);
    expect(contents(text, options)).toEqual(expected);
  });
});

describe("a bad cell is never a zero", () => {
  test.each(["", "NA", "NaN", "n/a", "#DIV/0!", "ca. 5", "Inf", "1e999", "0x10", "5 kg"])(
    "%j",
    (cell) => {
      for (const line of [2, 3, 4]) {
        const rows = ["a,b", "1,2", "3,4", "5,6"];
        const text = rows.with(line - 1, `7,${cell}`).join("\n");
        expect(() => readTable(text)).toThrow(
          new RegExp(`line ${line}, column 2 .*--drop-missing`),
        );
        expect(contents(text, { dropMissing: true })).toEqual(
          contents(rows.toSpliced(line - 1, 1).join("\n")),
        );
        expect(readTable(text, { ignore: ["b"] }).rows).toBe(3);
      }
    },
  );

  test("the texts of dropped rows are not levels", () => {
    const table = readTable("a,b\nx,1\ny,\nz,3\n,4", { dropMissing: true });
    expect(table.columns[0].levels).toEqual(["x", "z"]);
    expect(table.lines).toEqual(Uint32Array.of(2, 4));
    expect(table.notes).toEqual([expect.stringContaining("2 of 4 rows")]);
  });

  test("a word far below the sampled lines is found", () => {
    expect(() => readTable(`a,b\n${"1,2\n".repeat(999)}1,x`)).toThrow("line 1001, column 2");
  });
});

test.each([
  ["", /empty/],
  ["a,b\n", /no rows of data/],
  ["a,b\n1,2\n3\n4,5", /line 3 has only "3"/],
  ["a,b\n1,2\n3,4,5\n6,7", /line 3 has 3 cells/],
  ["a,b,c\n1,2,3\n4,5", /line 3 has 2 cells/],
  ["a,b,c\n1,2\n3,4,5\n6,7,8", /line 2 has 2 cells/],
  ["1,2\n3,4,5\n6,7,8", /line 1 has 2 cells/],
  ["1,2,3\n4,5", /line \d has \d cells/],
  ["a,b\n1.5,2,3\n0.5,5,6", /line 1 has 2 cells/],
  ["a,b\n1,234,2\n2,345,3\n4,100,7", /line 1 has 2 cells/],
  ["a,b,c\n1,2\n3,4", /line 1 has 3 cells/],
  ["1,,\n1,2,3\n4,5,6", /line 1, column 2/],
  ["1,x,3\n1,2,3\n4,5,6", /line 1 has "x" among numbers/],
  ["town,b\nx,abc\ny,2\nx,3", /line 2, column 2.*--drop-missing/],
  ["a,b\nm,kg\n1,2\n3,4", /lines 1 and 2 both look like headers/],
  ["a,b\n1,\n2,", /every cell is missing.*--ignore/],
  ['a,b\n"1,2\n3,4', /line 2, column 1: a quote is opened/],
  ['a,b\n1,2\n"3"4,5', /line 3, column 1: text follows/],
  ["a;b\n1.5;1\n2,5;2", /both "1.5" on line 2 and "2,5" on line 3/],
])("%j is refused", (text, message) => {
  expect(() => readTable(text)).toThrow(message);
  expect(() => readTable(text)).toThrow(InputError);
});

test("columns are found in any letter case, and a wrong name lists the real ones", () => {
  expect(contents("Area,b\n1,2", { columns: ["b", "AREA"] })).toEqual({ Area: [1], b: [2] });
  expect(() => readTable("a,b\n1,2", { ignore: ["c"] })).toThrow('the columns are "a", "b"');
  expect(() => readTable("ab,AB\n1,2", { columns: ["Ab"] })).toThrow("write it exactly");
});

test("bad options and inputs are refused", () => {
  expect(() => readTable("1", { seperator: ";" })).toThrow('Unknown option "seperator"');
  expect(() => readTable("1", { delimiter: "::" })).toThrow("delimiter must be");
  expect(() => readTable(null)).toThrow(InputError);
  expect(() => readTable("1,".repeat(1_000_001))).toThrow("above the limit");
});

test("written CSV holds no formula", () => {
  expect(writeCsv([["=1+1", "@a", "-x", -1.5, 'a,"b"']])).toBe(`'=1+1,'@a,'-x,-1.5,"a,""b"""\n`);
});

test("a row or a cell that cannot be written is refused with its place", () => {
  expect(() => writeCsv([[1], [2, null]])).toThrow("rows[1][1] must be a text or a number");
  expect(() => writeCsv(["ab"])).toThrow("rows[0] must be a list");
});
