import { describe, expect, test } from "vitest";
import { momentsIn } from "../src/dates/parse.js";
import { readDataset, readFeatures, toSavedModel } from "../src/index.js";
import { rowsOf } from "./matrices.js";

const dayOf = (iso) => Date.parse(`${iso}Z`) / 86_400_000;

describe("the spellings of a date", () => {
  const spellings = {
    "2024-02-15T00:00": `2024-02-15|2024/2/15|2024.02.15|20240215|15/02/2024|15.2.2024|15-02-24|15 Feb 2024|15-Feb-24
      |15FEB2024|February 15th, 2024|Thu, 15 Feb 2024|15. Februar 2024|15 févr. 2024|15 de febrero de 2024|2024年2月15日|2024-Feb-15`,
    "2024-02-15T18:30": `2024-02-15 18:30|2024-02-15T18:30:00Z|2024-02-15T18:30:00.000+01:00|15/02/2024 6:30 PM|15/02/2024 18.30.00
      |20240215T183000|Thu Feb 15 18:30:00 CET 2024|15/Feb/2024:18:30:00 +0000|2024-02-15 18:30:00 UTC|15 Feb 2024 at 6:30pm`,
    "2024-04-01T00:00": "2024-04|04/2024|202404|Apr 2024|Apr-24|2024Q2|Q2 2024|2024M04|2024-W14",
    "1999-12-31T00:00": "31/12/99|31 Dec 99",
  };
  test.each(Object.entries(spellings))("%s", (iso, list) => {
    for (const cell of list.split(/\s*\|/))
      expect(momentsIn(cell)[0], cell).toBeCloseTo(dayOf(iso), 9);
  });

  test("times of day", () => {
    for (const cell of ["18:00", "18.00.00", "6 PM", "6:00:00 p.m.", "18h00"]) {
      expect(momentsIn(cell)[3], cell).toBe(0.75);
    }
    expect(momentsIn("12:00 AM")[3]).toBe(0);
  });

  test("what is no date", () => {
    const cells =
      "1.2.10|10-12|2023-02-29|31/31/2024|25:61|May|Mark 12|1990-94|192.168.1.1|555-123-4567|A-1-2|<25";
    for (const cell of cells.split("|"))
      expect(momentsIn(cell).every(Number.isNaN), cell).toBe(true);
  });
});

describe("a column of dates", () => {
  const tableOf = (cells) =>
    `day,y\n${cells.map((cell, i) => `${cell},${(i * i) % 7}`).join("\n")}`;
  const read = (cells, options = {}) =>
    readDataset(tableOf(cells), { target: "y", derive: true, ...options });
  const trendOf = ({ X }) => rowsOf(X).map(([days]) => days);

  test("one cell settles the order of day and month for all", () => {
    expect(trendOf(read(["01/02/2024", "13/02/2024"]))).toEqual([0, 12]);
    const data = read(["01/02/2024", "02/13/2024"]);
    expect(trendOf(data)).toEqual([0, 42]);
    expect(data.notes.join()).not.toMatch(/told apart/);
  });

  test("where none does, it is said, and the option settles it", () => {
    const cells = ["01/02/2024", "01/03/2024"];
    expect(read(cells).notes.join()).toMatch(/cannot be told apart.*--date-order dmy/);
    expect([trendOf(read(cells)), trendOf(read(cells, { dateOrder: "dmy" }))]).toEqual([
      [0, 1],
      [0, 29],
    ]);
    expect(read(cells, { dateOrder: "dmy" }).notes.join()).not.toMatch(/told apart/);
  });

  test("the firsts of the months are a regular series, not twelve days of each January", () => {
    const cells = Array.from(
      { length: 24 },
      (_, k) => `01/${(k % 12) + 1}/${2022 + Math.floor(k / 12)}`,
    );
    const data = read(cells);
    expect(trendOf(data).slice(0, 3)).toEqual([0, 31, 59]);
    expect(data.findFeatures("day")).toHaveLength(13);
  });

  test("a later day gets its own trend, weekday and hour, in the order that was fitted", () => {
    const cells = Array.from(
      { length: 56 },
      (_, k) => `${(k >> 1) + 1}/02/2024 ${k % 2 ? "18" : "06"}:00`,
    );
    const data = read(cells);
    const coefficients = new Float64Array(data.X.columns).fill(1);
    const saved = toSavedModel(data, { loss: "squared", coefficients, intercept: 0 });
    const [row] = rowsOf(readFeatures("day\n01/03/2024 18:00", saved).X);
    const nonzero = row.flatMap((value, j) => (value ? [[data.featureName(j), value]] : []));
    expect(Object.fromEntries(nonzero)).toEqual({
      "day (trend per day)": 29.75,
      "day (trend per hour)": 18,
      "day=Friday": 1,
      "day=18h": 1,
    });
  });

  test("stays text without derive, or if it is named as categorical", () => {
    const cells = ["2024-01-01", "2024-01-02", "2024-01-02"];
    for (const options of [{ derive: false }, { categorical: ["day"] }]) {
      expect(read(cells, options).feature(0)).toEqual({ column: "day", level: "2024-01-02" });
    }
  });

  test("is a feature even where it stands in the place of row names", () => {
    const data = readDataset(",x,y\n2024-01-01,1,2\n2024-01-03,5,3", { derive: true });
    const saved = toSavedModel(data, { loss: "squared", coefficients: [1, 1], intercept: 0 });
    expect(rowsOf(readFeatures(",x\n2024-01-09,4", saved).X)).toEqual([[8, 4]]);
  });

  test("numbers are dates only if all of them are", () => {
    expect(trendOf(read([20240131, 20240201, 20240203]))).toEqual([0, 1, 3]);
    expect(trendOf(read([20240131, 20240201, 20240255]))[0]).toBe(20240131);
  });
});
