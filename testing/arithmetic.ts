// Slow, obvious linear algebra on arrays of rows: what tests check the packages against.
import { expect } from "vitest";

export const sum = (v) => Array.from(v).reduce((total, entry) => total + entry, 0);
export const dot = (u, v) => sum(Array.from(u, (entry, i) => entry * v[i]));
export const norm = (v) => Math.sqrt(dot(v, v));
export const minus = (u, v) => Array.from(u, (entry, i) => entry - v[i]);
export const scaled = (v, factor) => Array.from(v, (entry) => entry * factor);
export const transpose = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
export const times = (rows, x) => rows.map((row) => dot(row, x));
export const maxAbs = (v) =>
  Array.from(v).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

/** Expects vectors of one length that differ by at most `tolerance` in every entry. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  expect(maxAbs(minus(actual, expected))).toBeLessThanOrEqual(tolerance);
}
