import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { InputError, readMps } from "../src/index.js";

/** A free-format file, written with "|" for a new line. */
const file = (text) => `${text.replaceAll("|", "\n")}\n`;
const HEAD = "ROWS| N cost| L r|COLUMNS| x cost 1 r 2";
const read = (tail = "", head = HEAD) => readMps(file(`${head}|${tail}|ENDATA`));

/** A line with each field at its place in the fixed format. */
const card = (...fields) =>
  [1, 4, 14, 24, 39, 49].reduce((line, start, k) => line.padEnd(start) + (fields[k] ?? ""), "");

const FIXED = [
  "NAME          TWO WORDS",
  "ROWS",
  card("N", "the cost"),
  card("G", "row 1"),
  card("E", "2"),
  "COLUMNS",
  card("", "col 1", "the cost", "1.5", "row 1", "-1."),
  card("", "", "2", ".5D+1"),
  `${card("", "col 2", "2", "3").padEnd(72)}CARD0009`,
  "RHS",
  card("", "", "row 1", "4", "the cost", "-7"),
  "BOUNDS",
  card("UP", "set 1", "col 1", "9"),
  card("MI", "", "col 2"),
  "ENDATA",
].join("\r\n");

test("the fixed format has names with spaces, blank continuations and card numbers", () => {
  const model = readMps(FIXED);
  expect(model).toEqual({
    name: "TWO WORDS",
    sense: "min",
    c: Float64Array.of(1.5, 0),
    constant: 7,
    A: {
      rows: 2,
      columns: 2,
      rowIndices: Int32Array.of(0, 1, 1),
      columnIndices: Int32Array.of(0, 0, 1),
      values: Float64Array.of(-1, 5, 3),
    },
    rowLower: Float64Array.of(4, 0),
    rowUpper: Float64Array.of(Infinity, 0),
    lower: Float64Array.of(0, -Infinity),
    upper: Float64Array.of(9, Infinity),
    rowNames: ["row 1", "2"],
    columnNames: ["col 1", "col 2"],
    integerColumns: [],
    notes: [],
  });
  expect(readMps(gzipSync(FIXED))).toEqual(model);
  expect(() => readMps(FIXED, { format: "free" })).toThrow("line 3:");
  expect(() => readMps(FIXED.replace("-7", "-?"))).toThrow('line 11: "-?" is not a number');
});

test("the free format has long names, tabs, comments, unindented records and no set names", () => {
  const head = "* note|rows|N cost|L a_long_row[1,2]|COLUMNS|x\tcost\t1 $ why| a_long_row[1,2] 2";
  const model = read(
    "RHS|a_long_row[1,2] 3|RANGES|RANGES a_long_row[1,2] 1|BOUNDS|UP x 4|MI x",
    head,
  );
  const { c, A, rowLower, rowUpper, lower, upper } = model;
  expect([c[0], A.values[0], rowLower[0], rowUpper[0], lower[0], upper[0]]).toEqual([
    1,
    2,
    2,
    3,
    -Infinity,
    4,
  ]);
});

test("a number that overflows its fixed field is read whole", () => {
  const head = ["ROWS", card("N", "cost"), "COLUMNS", card("", "x", "cost", "1.23456789012345e2")];
  expect(read("", head.join("|")).c[0]).toBe(123.456789012345);
});

test.each([
  ["L", 2, [3, 5]],
  ["L", -2, [3, 5]],
  ["G", 2, [5, 7]],
  ["G", -2, [5, 7]],
  ["E", 2, [5, 7]],
  ["E", -2, [3, 5]],
  ["L", 0, [5, 5]],
  ["E", 1e30, [5, Infinity]],
])("a row %s 5 with the range %d", (type, range, bounds) => {
  const model = read(`RANGES| s r ${range}|RHS| s r 5`, HEAD.replace("L r", `${type} r`));
  expect([...model.rowLower, ...model.rowUpper]).toEqual(bounds);
});

test.each([
  ["LO b x -2", -2, Infinity, false],
  ["UP b x 3", 0, 3, false],
  ["UP b x 0", 0, 0, false],
  ["FX b x -4", -4, -4, false],
  ["FR b x", -Infinity, Infinity, false],
  ["FR b x 0", -Infinity, Infinity, false],
  ["UP b x 3| MI b x", -Infinity, 3, false],
  ["UP b x 3| PL b x", 0, Infinity, false],
  ["BV b x", 0, 1, true],
  ["BV x 1", 0, 1, true],
  ["LI b x 2", 2, Infinity, true],
  ["UI b x 5", 0, 5, true],
  ["LO b x -1e20| UP b x 1e+30", -Infinity, Infinity, false],
  ["LO b x -Inf| UP b x 9e19", -Infinity, 9e19, false],
  ["UP b x -3| LO b x -5", -5, -3, false],
  ["LO b x 0| UP b x -3", 0, -3, false],
])("the bound %s", (bound, lower, upper, isInteger) => {
  const model = read(`BOUNDS| ${bound}`);
  expect([model.lower[0], model.upper[0]]).toEqual([lower, upper]);
  expect(model).toMatchObject({ integerColumns: isInteger ? [0] : [], notes: [] });
});

test.each(["OBJSENSE MAX", "OBJSENSE MAXIMIZE", "OBJSENSE| MAX", "OBJSENSE|MAXIMIZE"])(
  "%s",
  (sense) => {
    expect(read("", `NAME|${sense}|${HEAD}`).sense).toBe("max");
  },
);

describe("doubtful files are read with a note", () => {
  const note = (text) => [expect.stringContaining(text)];

  test("a negative upper bound alone", () => {
    const model = read("BOUNDS| UP b x -3");
    expect(model).toMatchObject({ lower: Float64Array.of(-Infinity), notes: note('"x"') });
  });

  test("a second N row, which OBJNAME may choose", () => {
    const head = "ROWS| N first| N second|COLUMNS| x first -1 second 5";
    const model = read("RHS| s second 3", head);
    expect(model).toMatchObject({
      c: Float64Array.of(-1),
      constant: 0,
      notes: note("second"),
    });
    expect(read("", `OBJNAME| second|${head}`).c).toEqual(Float64Array.of(5));
  });

  test("a second set of right-hand sides", () => {
    const model = read("RHS| one r 1| two r 2");
    expect(model).toMatchObject({ rowUpper: Float64Array.of(1), notes: note('"two"') });
  });

  test("integer columns without bounds", () => {
    const model = read(
      " m 'MARKER' 'INTORG'| y r 1| z r 1| m 'MARKER' 'INTEND'| w r 1|BOUNDS| LO b z 2",
    );
    expect(model).toMatchObject({ integerColumns: [1, 2], notes: note('"y"') });
    expect([...model.upper]).toEqual([Infinity, 1, Infinity, Infinity]);
  });

  test("an encoding that is guessed", () => {
    const bytes = Buffer.from(file(`${HEAD}| \xe4 r 1|ENDATA`), "latin1");
    expect(readMps(bytes)).toMatchObject({ columnNames: ["x", "ä"], notes: note("--encoding") });
  });

  test("a sense that only a comment gives, as PuLP writes it", () => {
    const model = read("", `*SENSE:Maximize|${HEAD}`);
    expect(model).toMatchObject({ sense: "max", notes: note("*SENSE") });
    expect(read("", `*SENSE:Maximize|OBJSENSE MIN|${HEAD}`).sense).toBe("min");
  });

  test("a set name on each record", () => {
    const model = read(" y r 1|BOUNDS| UP b1 x 1| UP b2 y 2| LO b3 x -1");
    expect([...model.lower, ...model.upper]).toEqual([-1, 0, 1, 2]);
    expect(model.notes).toEqual(note('"b2" and 1 more'));
    expect(read("RHS| one r 1| two cost 2")).toMatchObject({ constant: -2, notes: note('"two"') });
  });

  test("a set of bounds that competes with the first is left out whole", () => {
    const model = read(" y r 1|BOUNDS| UP one x 1| UP two y 2| FX two x 3");
    expect(model).toMatchObject({ upper: Float64Array.of(1, Infinity), notes: note("left out") });
  });
});

test.each([
  ["QUADOBJ| x x 1", "line 6: the section QUADOBJ is not supported"],
  ["QCMATRIX r| x x 1", "line 6: the section QCMATRIX is not supported"],
  ["ENDATA|NAME more|QMATRIX| x x 1", "line 8: the section QMATRIX is not supported"],
  ["SOS| S1 s 1", "line 6: the section SOS is not supported"],
  ["NONLINEAR", 'line 6: the section "NONLINEAR" is not known'],
  ["ENDATA|BOUNDS| UP b x 1", "line 7: BOUNDS comes after ENDATA"],
  [" m 'MARKER' 'SOSORG'", "line 6: the marker"],
  ["BOUNDS| SC b x 1", 'line 7: "x" is semi-continuous'],
  ["BOUNDS| XX b x 1", 'line 7: "XX" is not a bound type'],
  ["BOUNDS| UP b y 1", 'line 7: the column "y" is not declared'],
  ["BOUNDS| UP a x 1| UP b y 1| LO a x 0", 'line 8: the column "y" is not declared'],
  ["BOUNDS| UP b x", 'line 7: the value for "x" is missing'],
  ["BOUNDS| UP b x 1 2", 'line 7: "2" is one field too many'],
  ["BOUNDS| LO b x 1e30", 'line 7: the column "x" cannot reach'],
  ["RHS| s r -1e30", 'line 7: the row "r" cannot reach'],
  ["RHS| s r 1| s r 2", 'line 8: the row "r" has a second'],
  [" y q 1", 'line 6: the row "q" is not declared'],
  [" y r 1,5", 'line 6: "1,5" is not a number'],
  [" y r 1e999", "line 6: the value for"],
  [" y r 1 cost", 'line 6: the value for "cost" is missing'],
  [" x r 1", 'line 6: the column "x" has a second entry'],
  [" y r 1| x cost 1", "line 7: the entries of the column"],
  ["OBJSENSE UP", "line 6: the sense must be MIN or MAX"],
  ["ROWS", "line 6: there is a second ROWS section"],
])("%s is refused with its line", (tail, message) => {
  expect(() => read(tail)).toThrow(InputError);
  expect(() => read(tail)).toThrow(message);
});

test.each([
  ["", "the file is empty"],
  [HEAD, "line 5: the file ends before ENDATA"],
  ["Maximize| obj: x", "line 1: an MPS file has a heading"],
  ["ROWS| L r| G r", 'line 3: the row "r" is declared twice'],
  ["ROWS| Q r", 'line 2: "Q" is not a row type'],
  [`OBJNAME r|${HEAD}`, 'line 5: OBJNAME gives "r"'],
])("the file %j is refused", (text, message) => {
  expect(() => readMps(file(text))).toThrow(message);
});

describeWithData("Netlib and other public models", () => {
  test("each has the size, sense and constant that another reader found", () => {
    for (const [name, expected] of Object.entries<Record<string, unknown>>(readReference("lp"))) {
      const { A, sense, constant, integerColumns } = readMps(readFileSync(dataPath(`lp/${name}`)));
      // The reference reader drops entries this small.
      const nonzeros = Array.from(A.values).filter((value) => Math.abs(value) > 1e-9).length;
      const { rows, columns } = A;
      const counts = { rows, columns, nonzeros, integer_columns: integerColumns.length };
      expect(expected, name).toMatchObject({ ...counts, sense, objective_constant: constant });
    }
  }, 120_000);
});
