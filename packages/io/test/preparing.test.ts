import { describe, expect, test } from "vitest";
import {
  readColumnNames,
  readDataset,
  readFeatures,
  readModel,
  toLinearModel,
  toSavedModel,
  writeModel,
} from "../src/index.js";
import { rowsOf } from "./matrices.js";

const namesOf = ({ X, featureName }) => Array.from({ length: X.columns }, (_, j) => featureName(j));
const tableOf = (header, count, row) =>
  [header, ...Array.from({ length: count }, (_, i) => row(i))].join("\n");
/** Spread evenly over 0 to 100, and unrelated for different k. */
const noise = (i, k = 1) =>
  Math.round(1e4 * ((Math.sin(i * 12.9898 + k * 78.233) * 43758.5453 + 1e5) % 1)) / 100;
const read = (text, options = {}) => readDataset(text, { target: "y", derive: true, ...options });
const notesOf = (text, options = {}) => read(text, options).notes.join("\n");
/** A saved model that uses every feature. */
const modelOf = (data) =>
  readModel(
    writeModel(
      toSavedModel(data, {
        loss: "squared",
        intercept: 0,
        coefficients: new Float64Array(data.X.columns).fill(1),
      }),
    ),
  );

describe("gaps", () => {
  const text = "x,hue,empty,y\n1,red,,1\n,tan,,2\n5,NA,,3\nn.a.,red,,4\n9,red,,";

  test("are filled with the mean and marked, or are a level; only the target costs a row", () => {
    const data = read(text);
    expect(namesOf(data)).toEqual(["x", "x (is missing)", "hue=NA", "hue=red", "hue=tan"]);
    expect(rowsOf(data.X).join(";")).toBe("1,0,0,1,0;3,1,0,0,1;5,0,1,0,0;3,1,0,1,0");
    expect(data.notes.join("\n")).toMatch(
      /1 of 5 rows.*\n.*"empty".*\nFilled 2 .*\n.*"n.a." on line 5/,
    );
    expect(rowsOf(readFeatures(text, modelOf(data)).X).slice(0, 4)).toEqual(rowsOf(data.X));
  });

  test("are filled for a fold from its training rows alone", () => {
    expect(rowsOf(read(text).prepare([0, 1])).map(([x]) => x)).toEqual([1, 1, 5, 1]);
    expect(read("x,y\n1,2\n2,3").prepare).toBeUndefined();
  });

  test("in a column that is left out cost no row, and are not refused", () => {
    const remarks = tableOf(
      "x,remark,y",
      10,
      (i) => `${i},${i > 6 ? `remark ${"abc"[i - 7]}` : ""},${noise(i)}`,
    );
    for (const missing of ["impute", "drop", "refuse"])
      expect(read(remarks, { missing }).X.rows).toBe(10);
    expect([...read(text, { missing: "drop" }).lines]).toEqual([2]);
    expect(() => read(text, { missing: "refuse" })).toThrow(
      'line 3, column 1 ("x"): the cell is empty',
    );
  });

  test("that hide behind a code are pointed out, and taken as gaps on request", () => {
    const coded = tableOf(
      "age,heat,y",
      40,
      (i) => `${i % 9 ? noise(i) : 999},${i % 7 ? noise(i, 2) - 20 : "-200.0"},${noise(i, 3)}`,
    );
    expect(notesOf(coded)).toMatch(
      /999 in "age"; -200 in "heat".*--missing-code "age=999" "heat=-200"/,
    );
    const data = read(coded, { missingCodes: ["AGE=999", "-200"] });
    expect(data.notes).toEqual([expect.stringMatching(/^Filled 11 /)]);
    expect(rowsOf(readFeatures("age,heat\n999,999", modelOf(data)).X)[0].slice(1)).toEqual([
      1, 999, 0,
    ]);
  });

  test("do not hide a unit, or the categories among numbers", () => {
    const mixed = tableOf(
      "cost,rooms,y",
      12,
      (i) => `${["unknown", "0"][i] ?? `$${i}`},${["1", "2", "3+"][i % 3]},${noise(i)}`,
    );
    const data = read(mixed);
    expect(namesOf(data)).toEqual(["cost", "cost (is missing)", "rooms=1", "rooms=2", "rooms=3+"]);
    expect(
      rowsOf(data.X)
        .slice(1, 3)
        .map(([cost]) => cost),
    ).toEqual([0, 2]);
  });
});

test("negatives in brackets are numbers, placeholders are gaps, and tickets are names", () => {
  const text = tableOf("loss,dose,ticket,y", 12, (i) => [
    i % 2 ? `"($1,00${i % 10}.50)"` : `$${i}`,
    i < 3 ? i : ["None", "-", "."][i % 3],
    i % 3 ? 100 + i : `PC ${i}`,
    noise(i),
  ]);
  const data = read(text);
  expect(namesOf(data)).toEqual(["loss", "dose", "dose (is missing)"]);
  expect(rowsOf(data.X).slice(1, 4).join(";")).toBe("-1001.5,1,0;2,2,0;-1003.5,1,1");
  expect(rowsOf(readFeatures("loss,dose\n($5),2", modelOf(data)).X)).toEqual([[-5, 2, 0]]);
});

test("the names of the columns are known even where a fit is refused", () => {
  expect(readColumnNames(",a,b\n1,,x\n2,,y\n3,,z")).toEqual(["a", "b"]);
  expect([readColumnNames("1,2\n3,4"), readColumnNames("1 3:1")]).toEqual([["V1", "V2"], []]);
});

describe("texts", () => {
  const towns = tableOf(
    "town,y",
    100,
    (i) => `${i < 4 ? `village ${"abcd"[i]}` : i % 3 ? "Bern" : "Rome"},${noise(i)}`,
  );

  test("that are rare share a pool, which a new text joins", () => {
    const data = read(towns);
    expect(namesOf(data)).toEqual(["town=Bern", "town=Rome", "town (rare texts)"]);
    expect(data.findFeatures("town=village a")).toEqual([2]);
    const { X, notes } = readFeatures("town,z\nOslo,1\nvillage b,1\nrome,1\n,1", modelOf(data));
    expect(rowsOf(X).slice(0, 3).join(";")).toBe("0,0,1;0,0,1;0,1,0");
    expect(rowsOf(X)[3].map((share) => Math.round(100 * share))).toEqual([64, 32, 4]);
    expect(notes.join("\n")).toMatch(
      /Filled 1 .*\n.*1 text new to the model, such as "Oslo" on line 2/,
    );
  });

  test("are not pooled without derive, nor where every text has few rows", () => {
    expect(read(towns, { derive: false }).X.columns).toBe(6);
    expect(read(tableOf("shop,y", 300, (i) => `s${i % 100},${noise(i)}`)).X.columns).toBe(100);
  });

  test("that are new count as the average one, or cost their row on request", () => {
    const saved = modelOf(read("plan,y\na,1\nb,2\nb,3\nb,5"));
    expect(rowsOf(readFeatures("plan,z\nc,1\na,1", saved).X)).toEqual([[0.75], [0]]);
    expect([...readFeatures("plan,z\nc,1\na,1", saved, { missing: "drop" }).lines]).toEqual([3]);
    expect(() => readFeatures("plan,z\nc,1", saved, { missing: "refuse" })).toThrow(
      "new to the model",
    );
  });
});

describe("totals", () => {
  const rows = Array.from({ length: 12 }, (_, i) => [
    Math.round(noise(i)),
    noise(i, 2),
    noise(i, 3),
  ]);
  const sumOf = (part) =>
    [0, 1, 2].map((j) => part.reduce((sum, row) => sum + row[j], 0).toFixed(1));
  const named = rows.map((row, i) => `${i < 6 ? "east" : "west"},${row}`);
  const [a, b, y] = sumOf(rows);

  test.each([
    ["at the bottom", [...named, `Yhteensä kaikki,${a},${b},${y}`]],
    ["on top", [`All,${a},${b},${y}`, ...named]],
    ["without a label", [...named, `,${a},${b},${y}`]],
    ["beside a mean and a blank", [...named, `Σ,,${(b / 12).toFixed(1)},${y}`]],
    [
      "above means and a source",
      [...named, `S,${a},${b},${y}`, "M,50,50,50", "Source: our own books"],
    ],
    [
      "of each group",
      [
        ...named.slice(0, 6),
        `sub,${sumOf(rows.slice(0, 6))}`,
        ...named.slice(6),
        `sub,${sumOf(rows.slice(6))}`,
        `all,${a},${b},${y}`,
      ],
    ],
  ])("%s are left out", (_, lines) => {
    const text = ["side,a,b,y", ...lines].join("\n");
    expect([...read(text).y]).toEqual(rows.map((row) => row[2]));
    expect(notesOf(text)).toMatch("--keep-totals");
    expect(read(text, { keepTotals: true }).X.rows).toBeGreaterThan(12);
  });

  test("are found beside a running number", () => {
    const lines = [...named.map((_, i) => `${i + 1},east,${rows[i][2]}`), `13,all,${y}`];
    expect(read(["n,side,y", ...lines].join("\n")).X.rows).toBe(12);
  });

  test("are not seen in small counts, nor in a toy that adds up", () => {
    expect(read("x,y\n1,2\n2,4\n3,6\n6,12").X.rows).toBe(4);
    for (let seed = 0; seed < 200; seed++) {
      const counts = tableOf(
        "name,a,b,y",
        12,
        (i) => `n${i},${[1, 2, 3].map((k) => Math.floor(noise(i + 12 * seed, k) / 30))}`,
      );
      expect(read(counts).X.rows).toBe(12);
    }
  });
});

describe("a giveaway of the target", () => {
  const withColumn = (target, extra) =>
    tableOf("a,b,extra,y", 60, (i) => {
      const y = target(noise(i), noise(i, 2), noise(i, 3));
      return [noise(i), noise(i, 2), extra(y, i), y];
    });
  const sum = (a, b, c) => a + b + c;
  const side = (a, b, c) => (sum(a, b, c) > 150 ? "yes" : "no");

  test.each([
    [
      "a sum",
      withColumn(
        (a, b) => a + b,
        (_, i) => noise(i, 4),
      ),
      '"a" and "b" give',
    ],
    ["a logarithm", withColumn(sum, Math.log), '"extra" gives'],
    ["a label", withColumn(side, (y) => (y === "yes" ? "gone" : "here")), '"extra" gives'],
    ["a gap", withColumn(side, (y, i) => (y === "yes" ? noise(i, 4) : "")), '"extra" gives'],
  ])("is found in %s", (_, text, names) =>
    expect(notesOf(text)).toContain(`${names} the target away`),
  );

  test("is not found in honest columns", () => {
    for (const target of [sum, side])
      expect(notesOf(withColumn(target, (_, i) => noise(i, 4)))).toBe("");
  });
});

describe("columns with a role", () => {
  const text =
    "x,w,e,g,day,y\n1,2,10,a,2024-01-03,1\n2,,10,b,2024-01-02,2\n3,1,0,a,2024-01-02,0\n4,1,100,b,2024-01-01,4\n5,3,1,a,2024-01-03,5";

  test("are no features, and a row without its weight or exposure is left out", () => {
    const data = read(text, { sampleWeight: "w", exposure: "e", foldColumn: "g", ignore: ["day"] });
    expect([namesOf(data), [...data.sampleWeights], [...data.foldGroups]]).toEqual([
      ["x"],
      [2, 1, 3],
      [0, 1, 0],
    ]);
    expect([...data.offset]).toEqual([10, 100, 1].map(Math.log));
    const { offset } = readFeatures("e,x\n5,1\n,1", modelOf(data));
    expect(Array.from(offset, (value) => Math.exp(value).toFixed(9))).toEqual([
      "5.000000000",
      "37.000000000",
    ]);
  });

  test("forward sorts the rows by their dates, and keeps each day together", () => {
    const { y, foldGroups } = read(text, { forward: true });
    expect([[...y], [...foldGroups]]).toEqual([
      [4, 2, 0, 1, 5],
      [0, 1, 1, 2, 2],
    ]);
  });

  test.each([
    [{ sampleWeight: "g" }, "must name a column of numbers"],
    [{ offset: "y" }, "names the target"],
    [{ offset: "w", exposure: "e" }, "cannot be used with"],
  ])("%j is refused", (options, message) => expect(() => read(text, options)).toThrow(message));
});

describe("a multinomial model", () => {
  const data = read("a,b,y\n1,2,p\n2,1,q\n3,5,r\n4,4,p");
  const fitted = {
    loss: "multinomial",
    labels: [0, 1, 2],
    intercept: 0,
    intercepts: [1, 2, 3],
    coefficients: [0, 4, 0, 0, 5, 6],
  };
  const saved = toSavedModel(data, fitted);

  test("names the class of each term, and its classes share the columns of X", () => {
    const model = readModel(writeModel(saved));
    expect(model.terms.map((term) => `${term.class}:${term.column}`)).toEqual([
      "p:b",
      "r:a",
      "r:b",
    ]);
    expect(rowsOf(readFeatures("a,b\n7,8", model).X)).toEqual([[8, 7]]);
    expect(toLinearModel(model)).toEqual({
      ...fitted,
      coefficients: Float64Array.of(4, 0, 0, 0, 6, 5),
    });
  });

  test.each([
    [{ intercepts: [1, 2] }, /"classes"/],
    [{ classes: ["p", "q", "s"] }, /term 2 does not agree with its "classes"/],
    [{ dates: [{ column: "a", origin: "2024-01-01" }] }, /term 2 does not agree with its "dates"/],
    [{ dates: [{ column: "z", origin: "2024-13-01" }] }, /"dates" is missing or damaged/],
    [{ offset: { column: "e", isExposure: true, fill: 0 } }, /"offset"/],
  ])("with %j is refused", (change, message) => {
    expect(() => writeModel({ ...saved, ...change })).toThrow(message);
  });
});

test("a matrix that declares millions of empty rows is refused", () => {
  const text = "%%MatrixMarket matrix coordinate real general\n50000000 3 2\n1 1 1\n2 3 4";
  expect(() => readDataset(text)).toThrow("50000000 rows but only 2 entries");
});

test("a model remembers the decimal mark, for new rows that do not show it", () => {
  const [german, english] = ["x;y\n1,5;1\n2.000;2", 'x,y\n1.5,1\n"2,000",2'].map((text) =>
    modelOf(read(text)),
  );
  expect(rowsOf(readFeatures("x;z\n1.200;a", german).X)).toEqual([[1200]]);
  expect(rowsOf(readFeatures('x,z\n"1,200",a', english).X)).toEqual([[1200]]);
  expect(() => readFeatures("x,z\n1.200,a", german)).toThrow("--decimal");
});

test("a new row of nothing but gaps gets a prediction too, so that the others keep their places", () => {
  const saved = modelOf(read("x,y\n1,2\n3,5"));
  for (const text of ["x,z\n,\n5,a\n\n,\n7,b\n,\n,", 'x\n""\n5\n""\n7\n']) {
    expect(rowsOf(readFeatures(text, saved).X).flat()).toEqual([2, 5, 2, 7]);
  }
});
