import { expect, test } from "vitest";
import { readLibsvm, readMatrixMarket, readNfg } from "../src/index.js";

const market = (form, sizes) => () => readMatrixMarket(`%%MatrixMarket matrix ${form}\n${sizes}\n`);
const sparse = (sizes) => market("coordinate real general", sizes);
const game = (sizes) => () => readNfg(`NFG 1 R "" {"a" "b"} {${sizes}}`);

// A header alone: inside the limit it is believed until the file ends, and past it refused.
test.each([
  ["rows", sparse("50000000 1 1"), sparse("50000001 1 1")],
  ["columns", sparse("1 50000000 1"), sparse("1 50000001 1")],
  ["sparse entries", sparse("1000 1000 175999000"), sparse("1000 1000 175999001")],
  [
    "the largest shape's entries",
    sparse("50000000 50000000 126000000"),
    sparse("50000000 50000000 126000001"),
  ],
  [
    "dense cells",
    market("array real symmetric", "15811 15811"),
    market("array real symmetric", "15812 15812"),
  ],
  ["a game's cells", game("25000 10000"), game("25001 10000")],
])("the limit on %s is where the manual puts it", (_, inside, past) => {
  expect(inside).toThrow(/the file ends/);
  expect(past).toThrow(/above the limit/);
});

test("an index 0 counts towards the limit on columns", () => {
  expect(() => readLibsvm("1 0:1 50000000:1")).toThrow("columns is 50,000,001, above the limit");
});
