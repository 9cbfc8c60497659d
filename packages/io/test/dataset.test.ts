import { describe, expect, test } from "vitest";
import { readDataset, readFeatures, readModel, writeModel } from "../src/index.js";
import { coordinateFile, npyFile, rowsOf } from "./matrices.js";

const namesOf = ({ X, featureName }) => Array.from({ length: X.columns }, (_, j) => featureName(j));

describe("readDataset", () => {
  const table =
    "id,size,hue,sex,Sold\nA1,1,red,m,yes\nB2,2,blue,f,no\nC3,3,tan,f,no\nD4,4,red,m,yes";

  test("text becomes indicators, names are left out, and each is said", () => {
    const data = readDataset(table, { target: "sold" });
    expect(namesOf(data)).toEqual(["size", "hue=blue", "hue=red", "hue=tan", "sex=m"]);
    expect(rowsOf(data.X).join(";")).toBe("1,0,1,0,1;2,1,0,0,0;3,0,0,1,0;4,0,1,0,1");
    expect(data).toMatchObject({
      target: "Sold",
      classes: ["no", "yes"],
      y: Float64Array.of(1, 0, 0, 1),
    });
    expect(data.notes.join("\n")).toMatch(/"id" was left out.*\n.*"hue" and "sex".*indicator/);
  });

  test("a name finds its columns of X, and a wrong name or index is refused", () => {
    const { feature, findFeatures, categories } = readDataset(table);
    expect(["HUE", "hue=tan", "size"].map(findFeatures)).toEqual([[1, 2, 3], [3], [0]]);
    expect(feature(4)).toEqual({ column: "sex", level: "m" });
    expect(categories[1]).toEqual({ column: "sex", levels: ["f", "m"] });
    expect(() => findFeatures("id")).toThrow('there is no column "id"');
    expect(() => feature(5)).toThrow("from 0 to 4");
  });

  test("a column that is named by its place can be kept as text", () => {
    const data = readDataset("p,1,2\nq,2,5\nr,3,1", { categorical: ["1"] });
    expect(namesOf(data)).toEqual(["V1=p", "V1=q", "V1=r", "V2"]);
  });

  test("many indicators make a sparse matrix", () => {
    const { X } = readDataset(table, { categorical: ["id"], ignore: ["size", "hue", "sex"] });
    expect([X.layout, rowsOf(X).join(";")]).toEqual(["sparse", "1,0,0,0;0,1,0,0;0,0,1,0;0,0,0,1"]);
  });

  test("a target must be numbers or classes, and must exist", () => {
    const { classes, y } = readDataset(table, { target: "hue" });
    expect([classes, [...y]]).toEqual([
      ["blue", "red", "tan"],
      [1, 0, 2, 1],
    ]);
    expect(() => readDataset(table, { target: "id" })).toThrow("4 different texts in 4 rows");
    expect(() => readDataset(table, { target: "cost" })).toThrow('the columns are "id", "size"');
    expect(() => readDataset(table, { target: "size", ignore: ["size"] })).toThrow(
      "names the target",
    );
  });

  test("the target's name shows that a row of numbers is the header", () => {
    expect(namesOf(readDataset("400,410,y\n1,2,3", { target: "Y" }))).toEqual(["400", "410"]);
  });

  test.each([
    ["Prices of houses\na b y\n1 2 3\n4 5 6", "y", ["a", "b"]],
    ["Sales, 2024\na,y\n1,2\n3,4", "y", ["a"]],
    ["a,y\nm,kg\n1,2\n3,4", "y", ["a"]],
    ["land,2019,2020\nx,1,2\nx,3,4", "2020", ["land=x", "2019"]],
  ])("the target's name singles out the header of %j", (text, target, names) => {
    const data = readDataset(text, { target, dropMissing: true });
    expect([namesOf(data), data.X.rows]).toEqual([names, 2]);
  });

  test("a total row and texts that look alike are pointed out", () => {
    const { notes } = readDataset("a,y\nNorth,1\nnorth.,2\nNorth,3\nTotal,6", { target: "y" });
    expect(notes.join()).toMatch(/labelled "Total".*"North" and "north."/);
  });

  const rows = [
    [1, 0, 3, 4],
    [5, 6, 0, 8],
  ];
  test.each([rows.join("\n"), npyFile(rows), coordinateFile(rows)])(
    "numbered columns %#",
    (input) => {
      const data = readDataset(input, { target: "2", ignore: ["v3"] });
      expect([namesOf(data), rowsOf(data.X).join(";"), [...data.y]]).toEqual([
        ["V1", "V4"],
        "1,4;5,8",
        [0, 6],
      ]);
      expect([...readDataset(input).y]).toEqual([4, 8]);
      expect(() => readDataset(input, { target: "V2", ignore: ["2"] })).toThrow("names the target");
    },
  );

  test("a huge index costs a fit no more than its entries", () => {
    const data = readDataset("1 7:2\n0 40000000:3");
    expect([namesOf(data), rowsOf(data.X).join(";")]).toEqual([["7", "40000000"], "2,0;0,3"]);
  });

  test("LIBSVM is told from its contents, and takes no options for tables", () => {
    expect(namesOf(readDataset("0\n1 3:1", { ignore: ["2"] }))).toEqual(["1", "3"]);
    expect(() => readDataset("1 3:1", { delimiter: "," })).toThrow("is for tables");
    expect(() => readDataset("1 3:1", { target: "3" })).toThrow("it is the label");
  });
});

describe("a saved model", () => {
  const model = {
    loss: "squared",
    target: "y",
    intercept: 1,
    terms: [
      { column: "__proto__", coefficient: 2 },
      { column: "code", level: "07", coefficient: 3 },
    ],
    categories: [{ column: "code", levels: ["07", "7", "x"] }],
  };

  test("round-trips, whatever its names", () =>
    expect(readModel(writeModel(model))).toEqual(model));

  test.each([
    [{ version: 3 }, /version 3, which is newer/],
    [{ format: "other" }, /not a saved model/],
    [{ intercept: "1" }, /"intercept" is missing or damaged/],
    [{ terms: [null] }, /"terms" is missing or damaged/],
    [{ categories: [] }, /term 2 does not agree/],
  ])("with %j is refused", (change, message) => {
    const text = JSON.stringify({ ...JSON.parse(writeModel(model)), ...change });
    expect(() => readModel(text)).toThrow(message);
  });

  test("takes its columns by name, and as the kind that it was fitted to", () => {
    const { X } = readFeatures("CODE,y,__proto__\n7,,1.5\n07,?,2.5", model);
    expect(rowsOf(X).join(";")).toBe("1.5,0;2.5,1");
    expect(() => readFeatures("code,__proto__\n8,1", model)).toThrow(
      /line 2.*"8" is new to the model/,
    );
    expect(() => readFeatures("code,__proto__\n7,1\n7,a\n7,b", model)).toThrow(
      /line 3.*not a number/,
    );
    expect(() => readFeatures("code,z\n7,1", model)).toThrow('there is no column "__proto__"');
  });

  const modelOf = (...columns) => ({
    ...model,
    categories: [],
    terms: columns.map((column) => ({ column, coefficient: 1 })),
  });

  test("never takes a number that is a name for a place, nor a place for an index", () => {
    for (const input of ["5,10,7\n5,20,7", npyFile([[5, 10]])]) {
      expect(() => readFeatures(input, modelOf("1"))).toThrow('"1" is a name, not a place');
    }
    expect(rowsOf(readFeatures("0,1\n5,10", modelOf("1"), { header: true }).X)).toEqual([[10]]);
    expect(() => readFeatures("2 1:1 2:0", modelOf("V2"))).toThrow('there is no column "V2"');
  });

  test("that is damaged is blamed on its own argument", () => {
    const blamed = expect.objectContaining({ name: "InputError", argument: "model" });
    expect(() => readFeatures("a\n1", { coefficients: [1] })).toThrow(blamed);
    expect(() => writeModel(modelOf("a", "a"))).toThrow(blamed);
  });

  test("applies to a LIBSVM file that is narrower, wider or counts from 0", () => {
    const sparse = modelOf("2", "9");
    expect(rowsOf(readFeatures("1 0:1 2:5", sparse).X)).toEqual([[5, 0]]);
    expect(rowsOf(readFeatures("1 9:4 12:5", sparse).X)).toEqual([[0, 4]]);
  });
});

test("a spreadsheet's error values are missing cells, however many there are", () => {
  const text = "a,y\n1.5,1\n2.5,2\n#DIV/0!,4\n#REF!,2\n#VALUE!,1";
  expect(() => readDataset(text, { missing: "refuse" })).toThrow(
    /line 4, column 1.*--drop-missing/,
  );
  expect([...readDataset(text, { dropMissing: true }).y]).toEqual([1, 2]);
});

test("LIBSVM rows with several labels are refused, and not read as a table", () => {
  expect(() => readDataset("1,2 1:2\n3 2:1")).toThrow(/line 1.*a label/);
});
