import { describe, expect, it } from "vitest";
import { dot, expectClose, sum, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { dense, multiply, multiplyAdjoint } from "../src/index.js";
import { ColumnGram, Columns, someColumns, sparseCopy } from "../src/internal.js";

const random = seeded(11);
// Column 1 has entries only in the rows that are left out, and column 2 has no zeros.
const entry = (value, i, j) =>
  j === 2 ? value + 5 : (j === 1 ? i % 4 === 1 : (i + j) % 3) ? value : 0;
const all = random.matrix(801, 7).map((row, i) => row.map((value, j) => entry(value, i, j)));
const rows = Int32Array.from(all.keys()).filter((i) => i % 4 !== 1);
const raw = transpose(Array.from(rows, (i) => all[i]));
const given = Float64Array.from(rows, () => random.uniform(0.1, 2));
const weights = given.map((weight) => (weight * rows.length) / sum(given));
const [offsets, factors] = [random.vector(8), random.vector(8)];
const columns = [...raw, raw[1]].map((column, j) =>
  column.map((v) => (v - offsets[j]) * factors[j]),
);
const chosen = [0, 2, 5, 7];

function expectOperatorOf(K, own) {
  const [x, y] = [random.vector(K.columns), random.vector(K.rows)];
  expectClose(multiply(K, x), times(transpose(own), x), 1e-11);
  expectClose(multiplyAdjoint(K, y), times(own, y), 1e-11);
}

describe.each(
  ["simd", "plain"].flatMap((backend) => [
    ["dense", backend],
    ["sparse", backend],
  ]),
)("some rows of a %s table, on the %s backend", (layout, backend) => {
  const table =
    layout === "dense" ? dense(all, { backend }) : sparseCopy(dense(all, { backend }), 1);
  const source = new Columns({ table, rows, offsets, factors });
  const productsOf = (list) =>
    list.flatMap((i) =>
      list.map((j) =>
        dot(
          columns[i].map((v, k) => v * weights[k]),
          columns[j],
        ),
      ),
    );

  it("have weighted means and norms", () => {
    const { means, norms } = source.statistics({ centres: true, weights });
    expectClose(
      means,
      raw.map((column) => dot(column, weights) / rows.length),
    );
    expectClose(
      norms,
      raw.map((column, j) =>
        Math.sqrt(
          dot(
            column.map((v) => (v - means[j]) ** 2),
            weights,
          ),
        ),
      ),
    );
    expect(norms[1]).toBe(0);
  });

  it("give standardised columns, all or some, with a constant one after the last", () => {
    expectOperatorOf(source.operator(), columns);
    expectOperatorOf(
      source.select(chosen),
      chosen.map((j) => columns[j]),
    );
    expectOperatorOf(
      someColumns(table, [0, 2, 5]),
      [0, 2, 5].map((j) => transpose(all)[j]),
    );
  });

  it("give their weighted products, at once or a few at a time", () => {
    for (const list of [chosen, [...columns.keys()]]) {
      for (const factors of [[1], [1, 0, 3]]) {
        const weightings = factors.map((factor) => weights.map((weight) => factor * weight));
        for (const [c, G] of source.crossProducts(list, weightings).entries())
          expectClose(
            G,
            productsOf(list).map((entry) => factors[c] * entry),
            1e-10,
          );
      }
    }
    const [gram, entries] = [ColumnGram.growing(source, 4), new Float64Array(16)];
    for (const size of [2, 4]) gram.extend(source, [5, 0, 7, 2].slice(0, size), { weights });
    for (let p = 0; p < 4; p++) gram.readRow(p, [0, 1, 2, 3], entries, 4 * p);
    expectClose(entries, productsOf([5, 0, 7, 2]), 1e-10);
  });

  it("are shifted where that keeps their zeros", () => {
    const shifts = new Float64Array(7).fill(5);
    const copy = source.shifted(shifts).table;
    expect([shifts[0], shifts[2]]).toEqual([layout === "dense" ? 5 : 0, 5]);
    expectOperatorOf(
      copy,
      transpose(all).map((column, j) => column.map((v) => v - shifts[j])),
    );
  });
});

it("makes no sparse copy of a table that is too full", () => {
  expect(sparseCopy(dense(all), 0.25)).toBeUndefined();
});
