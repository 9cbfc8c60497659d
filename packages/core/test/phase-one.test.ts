import { l1, l2Ball, nonnegative, point, translate } from "@grpda/prox";
import { expect, test } from "vitest";
import { seeded } from "#testing/random";
import { solve } from "../src/index.js";

const dot = (u, v) => u.reduce((sum, entry, i) => sum + entry * v[i], 0);
const random = seeded(3);
const rows = Array.from({ length: 200 }, () =>
  Array.from({ length: 100 }, () => random.uniform(-1, 1)),
);
const columns = rows[0].map((_, j) => rows.map((row) => row[j]));
const b = rows.map(() => random.uniform(0, 1));
const K = {
  rows: 200,
  columns: 100,
  apply: (x, out) => out.set(rows.map((row) => dot(row, x))),
  applyAdjoint: (y, out) => out.set(columns.map((column) => dot(column, y))),
};

test.each([
  ["an equation", l1(1), point(b), 0, Math.abs],
  ["a ball", l1(1), translate(l2Ball(0.5), b), 0.5, Math.abs],
  ["an equation with x ≥ 0", nonnegative(), point(b), 0, (slope) => -slope],
])("a matrix-free K that cannot reach %s is soon proved infeasible", (_, g, f, radius, miss) => {
  const { status, ray } = solve({ K, g, f }, { maxIterations: 600 });
  expect(status).toBe("infeasible");
  expect(Math.max(...columns.map((column) => miss(dot(column, ray))))).toBeLessThan(1e-10);
  expect(-dot(b, ray)).toBeGreaterThan(radius * Math.hypot(...ray) + 1);
});
