import { readFileSync } from "node:fs";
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

describe("damaged programs and models", () => {
  const example = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url));
  const words = `\n <= >= = : + - * ^ [ ] / 2 1e400 -1e30 inf free NaN x 'MARKER' RANGES BOUNDS
    QUADOBJ OBJSENSE ENDATA UP BV N Bounds End General " { } , null __proto__`.split(/ +/);
  const wordEdit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.constantFrom(...words, ...words.map((word) => ` ${word} `), "").map(Buffer.from),
  );
  const edits = fc.array(fc.oneof(edit, wordEdit), { minLength: 1, maxLength: 3 });
  const numRuns = Number(process.env.DAMAGE_RUNS ?? 500);

  const QPS = `NAME q\nOBJSENSE\n MIN\nROWS\n N cost\n G one\n E two\nCOLUMNS\n M 'MARKER' 'INTORG'
 x cost 1 one 2\n M 'MARKER' 'INTEND'\n y one 1 two 3\nRHS\n R one 2 cost 4\nRANGES\n S two -2
BOUNDS\n UP B x 4\n MI B y\nQUADOBJ\n x x 2\n x y 1\n y y 2\nENDATA\n`;
  const LP = `Maximize\n gain: 3 x + 2 y[1] - [ x^2 + x * z ] / 2 + 1\nSubject To\n a: 1 <= x + z <= 4
 x + 1 >= 2 y[1]\nBounds\n -1 <= x <= 4\n z free\nGeneral\n x\nEnd\n`;

  /** What is read must be fit for a solver. */
  function expectSound({ A, Q, c, constant, rowLower, rowUpper, lower, upper, rowNames }) {
    expect([rowLower, rowUpper, rowNames].map(({ length }) => length)).toEqual(
      Array(3).fill(A.rows),
    );
    expect([c, lower, upper].map(({ length }) => length)).toEqual(Array(3).fill(A.columns));
    expect([constant, ...c, ...A.values, ...(Q?.values ?? [])].every(Number.isFinite)).toBe(true);
    expect([...rowLower, ...rowUpper, ...lower, ...upper]).not.toContain(Number.NaN);
    for (const { rows, columns, rowIndices, columnIndices } of Q ? [A, Q] : [A]) {
      expect(rowIndices.every((i, k) => i < rows && columnIndices[k] < columns)).toBe(true);
    }
  }

  test.each([
    ["MPS", example("bakery.mps"), io.readMps],
    ["QPS", QPS, io.readQps],
    ["LP", LP, io.readLp],
  ])("a damaged %s file is a sound program, or an InputError", (_, file, read) => {
    expectSound(read(file));
    const property = fc.property(edits, (list) => {
      for (const reader of [read, io.readProgram])
        readsOrRefuses((bytes) => expectSound(reader(bytes)), mangle(file, list));
    });
    holds(property, numRuns);
  });

  test("a damaged model predicts, or is an InputError", () => {
    const table = "when,town,size,y\n2024-01-05,a,1,2\n2024-03-09,b,,3\n2024-09-01,c,4,5\n";
    const data = io.readDataset(table, { derive: true, categorical: ["town"] });
    const coefficients = new Float64Array(data.X.columns).fill(1);
    const file = io.writeModel(
      io.toSavedModel(data, { loss: "squared", coefficients, intercept: 0 }),
    );
    const predicts = (bytes) => {
      const model = io.readModel(bytes);
      const { X } = io.readFeatures(table, model);
      expect(io.toLinearModel(model).coefficients).toHaveLength(X.columns);
    };
    predicts(file);
    holds(
      fc.property(edits, (list) => readsOrRefuses(predicts, mangle(file, list))),
      numRuns,
    );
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
