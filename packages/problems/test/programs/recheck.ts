// What a user can do with a result, from the data and the documented signs alone.
import { expect } from "vitest";
import { dot, expectClose, maxAbs, sum, times } from "#testing/arithmetic";

const transposeTimes = ({ A, c }, y) =>
  c.map((_, j) =>
    dot(
      A.map((row) => row[j]),
      y,
    ),
  );
const outside = (v, lower, upper) =>
  maxAbs(Array.from(v, (entry, i) => Math.max(lower[i] - entry, entry - upper[i], 0)));
const cone = (bounds) => bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound));

/** The least of v·u over a box. Entries within `slack` count as 0 against an infinite bound. */
function least(v, lower, upper, slack) {
  const terms = Array.from(v, (entry, i) => {
    const bound = entry > 0 ? lower[i] : upper[i];
    return Number.isFinite(bound) || Math.abs(entry) > slack ? entry * bound : 0;
  });
  return sum(terms);
}

export function recheck(program, result, slack = 1e-4) {
  const { c, A, rowLower, rowUpper, lower, upper, constant = 0 } = program;
  const { status, x, duals, reducedCosts, ray } = result;
  const sign = program.sense === "max" ? -1 : 1;
  const signed = (v) => Array.from(v, (entry: number) => sign * entry);
  expect(result.error).toBeLessThanOrEqual(result.threshold);
  if (status === "infeasible") {
    const z = transposeTimes(program, ray).map((entry) => -entry);
    expect(least(ray, rowLower, rowUpper, 0) + least(z, lower, upper, 1e-7)).toBeGreaterThan(1e-6);
    return;
  }
  expect(outside(x, lower, upper)).toBe(0);
  expect(outside(times(A, x), rowLower, rowUpper)).toBeLessThanOrEqual(slack);
  expectClose(result.rowValues, times(A, x), 1e-9);
  if (status === "unbounded") {
    expect(outside(ray, cone(lower), cone(upper))).toBe(0);
    expect(outside(times(A, ray), cone(rowLower), cone(rowUpper))).toBeLessThanOrEqual(1e-7);
    expect(sign * dot(c, ray)).toBeLessThan(-1e-6);
    return;
  }
  expect(status).toBe("optimal");
  expect(result.objective).toBeCloseTo(dot(c, x) + constant, 9);
  expectClose(
    reducedCosts,
    transposeTimes(program, duals).map((entry, j) => c[j] - entry),
    1e-9,
  );
  const bound =
    least(signed(duals), rowLower, rowUpper, 0) + least(signed(reducedCosts), lower, upper, slack);
  expect(Math.abs(sign * bound - dot(c, x))).toBeLessThanOrEqual(result.gap + 1e-9);
}
