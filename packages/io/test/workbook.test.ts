import { readFileSync } from "node:fs";
import { crc32, deflateRawSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dataPath, describeWithData } from "#testing/reference-data";
import { InputError, readDataset, readTable, readXlsx } from "../src/index.js";

/** Written by openpyxl. */
const sales = readFileSync(new URL("fixtures/sales.xlsx", import.meta.url));

const cellsOf = ({ columns }) =>
  Object.fromEntries(
    columns.map(({ name, values, levels }) => [name, Array.from(values, (v) => levels?.[v] ?? v)]),
  );

function zip(files) {
  const [parts, directory] = [[], []];
  for (const [name, text] of Object.entries(files)) {
    const packed = deflateRawSync(text, { level: 1 });
    const [local, entry] = [Buffer.alloc(30), Buffer.alloc(46)];
    local.writeUInt32LE(0x04034b50);
    for (const [at, value] of [
      [0, 0x02014b50],
      [10, 8],
      [16, crc32(text)],
      [20, packed.length],
      [28, name.length],
      [42, Buffer.concat(parts).length],
    ]) {
      entry.writeUInt32LE(value, at);
    }
    parts.push(local, packed);
    directory.push(entry, Buffer.from(name));
  }
  const end = Buffer.alloc(22);
  end.writeUInt32LE(0x06054b50);
  end.writeUInt32LE(Buffer.concat(parts).length, 16);
  return Buffer.concat([...parts, ...directory, end]);
}

/** As other programs write: with prefixes, inline and rich texts, no references, and days from 1904. */
const PARTS = {
  "xl/workbook.xml": `<x:workbook><x:workbookPr date1904="1"/><x:sheet name='a>b' r:id="s"/></x:workbook>`,
  "xl/_rels/workbook.xml.rels": `<Relationship Id="s" Type="a/worksheet" Target="/xl/s.xml"/>
    <Relationship Id="t" Type="a/sharedStrings" Target="t.xml"/><Relationship Id="u" Type="a/styles" Target="../xl/u.xml"/>`,
  "xl/t.xml": "<sst><si><r><t>da</t></r><r><t>y</t></r><rPh><t>no</t></rPh></si><si/></sst>",
  "xl/u.xml":
    '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>',
  "xl/s.xml": `<?xml version="1.0"?><!-- <row> --><x:row><x:c t="s"><x:v>0</x:v></x:c><x:c t="inlineStr"><x:is><x:t>y&#x20AC;</x:t></x:is></x:c></x:row>
    <x:row><x:c s="1"><x:v>1</x:v></x:c><x:c><x:f>1+1</x:f><x:v>2</x:v></x:c></x:row>
    <x:row><x:c s="1"><x:v>366</x:v></x:c><x:c t="str"><x:v><![CDATA[3]]></x:v></x:c><x:c t="s"><x:v>1</x:v></x:c></x:row>`,
};

test("a sheet gives its values, with its rows for lines", () => {
  const table = readXlsx(sales, { ignore: ["share"] });
  expect(cellsOf(table)).toEqual({
    day: ["2024-02-28", "2024-02-29 18:00:00", "2024-03-01"],
    opens: ["08:30:00", "09:00:00", "09:00:00"],
    shop: ['Café "Nord"', "a < b and c", 'Café "Nord"'],
    "open late": [1, 0, 1],
    sales: [1.234, 1200, -3e-7],
  });
  expect([...table.lines]).toEqual([4, 5, 6]);
  expect(table.notes[0]).toBe(
    'Read the sheet "Sales & costs", and not "Read me", "Other". See --sheet.',
  );
  expect(() => readXlsx(sales)).toThrow('line 6, column 6 ("share"): the cell is empty');
});

test("a sheet is chosen by its name, its place or the target", () => {
  for (const options of [{ sheet: "other" }, { sheet: 3 }, { sheet: "3" }, { target: "z" }]) {
    expect([...readDataset(sales, options).y]).toEqual([2, 4]);
  }
  expect(() => readXlsx(sales, { sheet: "Sheet1" })).toThrow(
    'the sheets are "Read me", "Sales & costs"',
  );
  expect(() => readDataset("a,b\n1,2", { sheet: 1 })).toThrow("is for workbooks");
});

test("the workbooks of other programs are read", () => {
  expect(cellsOf(readXlsx(zip(PARTS)))).toEqual({
    day: ["1904-01-02", "1905-01-01"],
    "y€": [2, 3],
  });
});

test("numbers that are stored as text with a decimal comma are pointed out, and read on request", () => {
  const row = (text, k) =>
    `<row><c t="str"><v>${text}</v></c><c><v>${k % 2}</v></c><c><v>${k}.5</v></c></row>`;
  const book = zip({ ...PARTS, "xl/s.xml": ["0,5", "1,25", "2,5"].map(row).join("") });
  expect(readDataset(book).notes).toContainEqual(
    expect.stringMatching(/"0,5" on line 1.*--decimal/),
  );
  const { X, y } = readDataset(book, { decimal: "," });
  expect([X.columns, ...y]).toEqual([2, 0.5, 1.5, 2.5]);
});

test("what is no workbook, or is a damaged one, is refused", () => {
  expect(() => readXlsx("a,b\n1,2")).toThrow("not an .xlsx workbook");
  expect(() => readTable(sales)).toThrow("a workbook");
  expect(() => readDataset(zip({ "data.csv": "a,b" }))).toThrow("a zip archive, but not an .xlsx");
  expect(() => readXlsx(sales.subarray(0, 3000))).toThrow("cut short");
  const far = '<row r="1"><c r="ZZZZZZ1"><v>1</v></c></row>';
  expect(() => readXlsx(zip({ ...PARTS, "xl/s.xml": far }))).toThrow("outside the sheet");
  const vast = '<sst uniqueCount="10000001">';
  expect(() => readXlsx(zip({ ...PARTS, "xl/t.xml": vast }))).toThrow("above the limit");
});

function readsOrRefuses(bytes) {
  try {
    readDataset(bytes, { derive: true });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/undefined|\n/);
  }
}

test("damage to the archive or to its XML is read or refused with an InputError", () => {
  const piece = fc.constantFrom(
    ...'< > / " = 9e99 -1 99999999 &#99999999; <c> <row> <!-- <v> _x0000_ '.split(" "),
  );
  const property = fc.property(
    fc.constantFrom(...Object.keys(PARTS)),
    fc.nat(),
    fc.nat(4),
    piece,
    fc.nat(255),
    (name, place, cut, added, byte) => {
      const at = place % PARTS[name].length;
      readsOrRefuses(
        zip({ ...PARTS, [name]: PARTS[name].slice(0, at) + added + PARTS[name].slice(at + cut) }),
      );
      const bytes = zip(PARTS);
      bytes[place % bytes.length] = byte;
      readsOrRefuses(bytes);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
});

describeWithData("a workbook that Excel wrote", () => {
  test("has the sums that openpyxl finds", () => {
    const { X, y } = readDataset(readFileSync(dataPath("tables/energy.xlsx")), { target: "Y1" });
    expect([X.rows, X.columns]).toEqual([768, 9]);
    expect(y.reduce((sum, value) => sum + value)).toBeCloseTo(17131.926, 6);
  });
});
