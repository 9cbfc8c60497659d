import { multiply, multiplyAdjoint } from "@grpda/linalg";
import { Gram } from "@grpda/linalg/internal";
import { describe, expect, it } from "vitest";
import { dot, expectClose, norm, scaled, sum, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { columnsInPlace } from "../src/design/columns-in-place.js";
import { Design } from "../src/design/design.js";
import { fillGram, select } from "../src/design/selections.js";
import { SomeRows } from "../src/design/some-rows.js";
import { asSparse } from "./lasso/examples.js";

const random = seeded(11);
const kept = [0, 2, 3, 4, 7, 8, 10, 11, 12];
const chosen = [0, 2, 5, 6];

function expectOperatorOf(K, columns) {
  const [x, y] = [random.vector(K.columns), random.vector(K.rows)];
  expectClose(multiply(K, x), times(transpose(columns), x), 1e-11);
  expectClose(multiplyAdjoint(K, y), times(columns, y), 1e-11);
}

describe.each([
  [false, 0],
  [true, 0],
  [true, 1000],
])("some rows of a sparse matrix, left in place: centred %s, offset %d", (centres, offset) => {
  // Column 1 has entries only in the rows that are left out, and column 2 has no zeros.
  const entry = (value, i, j) => {
    if (j === 1) return kept.includes(i) ? 0 : value;
    if (j === 2) return value + offset;
    return (i + j) % 3 ? value : 0;
  };
  const all = random.matrix(14, 7).map((row, i) => row.map((value, j) => entry(value, i, j)));
  const raw = transpose(kept.map((i) => all[i]));
  const columns = raw.map((v) => v.map((value) => value - (centres ? sum(v) / v.length : 0)));
  const units = chosen.map((j) => scaled(columns[j], 1 / norm(columns[j])));
  const rows = new SomeRows(asSparse(all), kept);
  const design = new Design(rows, centres);

  it("make the design of those rows alone", () => {
    expect(rows.storedEntries).toBe(raw.flat().filter((value) => value !== 0).length);
    expectClose(design.norms, columns.map(norm));
    expectOperatorOf(design.operator, columns);
  });

  it("give some columns, copied or in place", () => {
    expectOperatorOf(select(design, chosen), units);
    const norms = Float64Array.from(raw, norm);
    expectOperatorOf(
      columnsInPlace(rows, chosen, norms),
      chosen.map((j) => scaled(raw[j], 1 / norms[j])),
    );
  });

  it("give their Gram matrix", () => {
    const gram = new Gram(0, 4);
    for (const size of [2, 4]) {
      gram.extend(2);
      fillGram(design, gram, chosen.slice(0, size), chosen.slice(size - 2, size));
    }
    for (const [p, u] of units.entries()) {
      const row = gram.entries().subarray(p * gram.stride, p * gram.stride + 4);
      expectClose(
        row,
        units.map((v) => dot(u, v)),
      );
    }
  });
});
