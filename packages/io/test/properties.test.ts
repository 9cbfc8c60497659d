import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as io from "../src/index.js";
import { records } from "../src/table/records.js";
import * as files from "./matrices.js";

const holds = (property, numRuns) => fc.assert(property, { seed: 7, numRuns });
const entry = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.double({ noNaN: true, min: -1e300, max: 1e300 }).map((v) => v + 0),
);
const gridOf = (cell) =>
  fc.integer({ min: 1, max: 5 }).chain((width) =>
    fc.array(fc.array(cell, { minLength: width, maxLength: width }), {
      minLength: 1,
      maxLength: 5,
    }),
  );

const formats = [
  ["coordinate", files.coordinateFile, io.readMatrixMarket],
  ["array", files.arrayFile, io.readMatrixMarket],
  ["LIBSVM", files.libsvmFile, (input) => io.readLibsvm(input).X],
  ["npy", files.npyFile, io.readNpy],
  ["nfg", files.nfgFile, (input) => io.readNfg(input).payoffs],
  ["CSV", files.csvFile, (input) => io.readGame(input).payoffs],
];

const edit = fc.tuple(
  fc.nat(),
  fc.nat(3),
  fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc
      .constantFrom(...'\n \t " , ; : # % { } - . e 9e99 NA x ,,, \n\n'.split(" "), " ")
      .map(Buffer.from),
  ),
);
const mangle = (bytes, edits) =>
  edits.reduce((current, [place, removed, inserted]) => {
    const at = place % (current.length + 1);
    return Buffer.concat([current.subarray(0, at), inserted, current.subarray(at + removed)]);
  }, Buffer.from(bytes));

function readsOrRefuses(read, bytes) {
  try {
    read(bytes);
  } catch (error) {
    if (!(error instanceof io.InputError)) throw error;
    expect(error.message).not.toMatch(/undefined|\n/);
  }
}

describe.each(formats)("%s", (_, write, read) => {
  test("round-trips every digit, gzipped or not", () => {
    const property = fc.property(gridOf(entry), fc.boolean(), (rows, isPacked) => {
      expect(files.rowsOf(read(isPacked ? gzipSync(write(rows)) : write(rows)))).toEqual(rows);
    });
    holds(property, 100);
  });

  test("mangled bytes are read or refused with an InputError", () => {
    const edits = fc.array(edit, { minLength: 1, maxLength: 4 });
    const property = fc.property(gridOf(fc.integer({ min: -9, max: 9 })), edits, (rows, list) => {
      for (const reader of [read, io.readDataset])
        readsOrRefuses(reader, mangle(write(rows), list));
      readsOrRefuses(read, mangle(gzipSync(write(rows)), list));
    });
    holds(property, 300);
  });
});

test("any jumble of cells is read or refused with an InputError", () => {
  const piece = fc.constantFrom(
    ...'\n \n , , ; \t " 1 2,5 1.234 a b NA # TRUE $3 sep= 2024-01-31 3/4/24 12:30 Total 999'.split(
      " ",
    ),
    " ",
  );
  const options = fc.record(
    {
      derive: fc.boolean(),
      forward: fc.boolean(),
      header: fc.boolean(),
      skip: fc.nat(2),
      dropMissing: fc.boolean(),
      rowNames: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  const property = fc.property(
    fc.array(piece, { size: "medium", maxLength: 25 }),
    options,
    (pieces, chosen) => {
      readsOrRefuses((text) => {
        const data = io.readDataset(text, chosen);
        const { X } = data;
        const coefficients = new Float64Array(X.columns).fill(1);
        const model = io.toSavedModel(data, { loss: "squared", coefficients, intercept: 0 });
        // What was fitted can be saved, so a refusal here is a fault.
        expect(() => io.readModel(io.writeModel(model))).not.toThrow();
        expect(files.rowsOf(X).flat().every(Number.isFinite)).toBe(true);
        io.readFeatures(text, model);
      }, pieces.join(""));
      readsOrRefuses(io.readGame, pieces.join(""));
    },
  );
  holds(property, 3000);
});

test("written cells are split back, as csv-parse splits them", () => {
  const cell = fc
    .string({ unit: fc.constantFrom("a", '"', ",", ";", "\n", " ") })
    .map((text) => `${text.trim()}"`);
  const property = fc.property(gridOf(cell), (rows) => {
    const text = io.writeCsv(rows);
    expect(parse(text)).toEqual(rows);
    expect(Array.from(records(text.split("\n"), ","), ({ cells }) => cells)).toEqual(rows);
  });
  holds(property, 200);
});
