import { expect, it } from "vitest";
import { expectClose, norm, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { multiply, multiplyAdjoint } from "../src/index.js";
import { BorrowedOperator } from "../src/internal.js";

const flat = (K) => ({ rows: K.length, columns: K[0].length, data: Float64Array.from(K.flat()) });

it.each([
  [1, 1],
  [5, 3],
  [103, 700],
  [103, 701],
  [25, 9001],
])("has the products of a %i×%i matrix, before and after it makes a copy", (rows, columns) => {
  const random = seeded(rows);
  const entries = random.matrix(rows, columns);
  const byColumns = transpose(entries);
  const K = new BorrowedOperator(flat(entries), "K");
  const b = random.vector(rows);
  const { sums, squares } = K.columnSums({ weights: b });
  expectClose(sums, times(byColumns, b));
  expectClose(squares.map(Math.sqrt), byColumns.map(norm));
  const origin = Float64Array.from(entries[0]);
  expectClose(
    K.columnSums({ origin }).squares.map(Math.sqrt),
    byColumns.map((column) => norm(column.map((entry) => entry - column[0]))),
  );
  for (const spacing of [1, 50, 3, 1, 50, 1, 50, 3, 1, 50, 1, 3]) {
    const x = random.vector(columns).map((entry, j) => ((columns - 1 - j) % spacing ? 0 : entry));
    expectClose(multiply(K, x), times(entries, x), 1e-11);
    expectClose(multiplyAdjoint(K, b), sums);
  }
});

it("suits only a large, well-formed matrix of doubles", () => {
  const matrix = { rows: 1000, columns: 1000, data: new Float64Array(1e6) };
  expect(BorrowedOperator.suits(matrix)).toBe(true);
  for (const change of [
    { rows: 999 },
    { rows: 10, data: new Float64Array(1e4) },
    { rows: 2e6, columns: 0.5 },
    { data: new Float32Array(1e6) },
    { applyAdjoint() {} },
  ]) {
    expect(BorrowedOperator.suits({ ...matrix, ...change })).toBe(false);
  }
});
