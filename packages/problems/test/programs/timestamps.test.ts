import { solve } from "@grpda/core";
import { addLinear, box } from "@grpda/prox";
import { expect, test } from "vitest";
import { seeded } from "#testing/random";
import { linearProgram } from "../../src/index.js";

const NOW = 1.7e12;

/**
 * Jobs in a fixed order, with times in milliseconds since 1970. Column j is the start of job j, and
 * column count + j its lateness. Starting each job as early as possible is best.
 */
function schedule(count, spare = 0) {
  const random = seeded(count);
  const A = { rows: 0, columns: 2 * count, rowIndices: [], columnIndices: [], values: [] };
  const [rowLower, lower, starts] = [[], new Array(2 * count).fill(0), []];
  function addRow(later, earlier, least) {
    A.rowIndices.push(A.rows, A.rows++);
    A.columnIndices.push(later, earlier);
    A.values.push(1, -1);
    rowLower.push(least);
  }
  let lateness = 0;
  for (let j = 0; j < count; j++) {
    const [release, due] = [50 * j * random.uniform(0, 1), 50 * j].map(Math.floor);
    const wait = Math.ceil(random.uniform(0, 100)) + spare;
    if (j > 0) addRow(j, j - 1, wait);
    addRow(count + j, j, -(NOW + due));
    lower[j] = NOW + release;
    starts.push(j > 0 ? Math.max(release, starts[j - 1] + wait) : release);
    lateness += Math.max(starts[j] - due, 0);
  }
  return { program: { A, rowLower, lower }, starts, lateness };
}

test.each([30, 300, 1000])("%i jobs at timestamps get their least lateness", (count) => {
  const { program, lateness } = schedule(count);
  const c = program.lower.map((_, j) => +(j >= count));
  const result = linearProgram({ ...program, c }, { presolve: false, maxIterations: 2000 });
  expect(result.status).toBe("optimal");
  expect(result.violation).toBeLessThan(1e-3);
  expect(Math.abs(result.objective - lateness)).toBeLessThan(1e-6 * lateness);
});

test("a start that misses rows by 1e-9 of their terms, but by all of their bounds, is not optimal", () => {
  const { program } = schedule(300);
  const c = program.lower.map((_, j) => +(j >= 300));
  const result = linearProgram({ ...program, c }, { presolve: false, maxIterations: 0 });
  expect(result.error).toBeGreaterThan(1e-3);
});

test("solve accepts differences of timestamps that hold only to their last digit", () => {
  const { program, starts } = schedule(300, 0.1);
  const isWait = (k) => program.A.columnIndices[k - (k % 2)] < 300;
  const [columnIndices, values] = ["columnIndices", "values"].map((part) =>
    program.A[part].filter((_, k) => isWait(k)),
  );
  const K = {
    rows: 299,
    columns: 300,
    rowIndices: values.map((_, k) => k >> 1),
    columnIndices,
    values,
  };
  const g = addLinear(
    box(program.lower.slice(0, 300), Infinity),
    starts.map(() => 1),
  );
  const f = box(
    program.rowLower.filter((bound) => bound > 0),
    Infinity,
  );
  const { status, certificate, x } = solve({ K, g, f }, { maxIterations: 2000 });
  expect([status, certificate]).toEqual(["optimal", "gap"]);
  for (const [j, start] of starts.entries()) expect(x[j] - NOW).toBeCloseTo(start, 1);
});

test("an offset in every bound of a program, those of its rows too, changes nothing", () => {
  const random = seeded(5);
  const size = 40;
  const costs = Array.from({ length: size * size }, () => random.uniform(1, 2));
  const A = Array.from({ length: 2 * size }, (_, i) =>
    costs.map((_, k) => +(i === Math.floor(k / size) || i === size + (k % size))),
  );
  const [plain, shifted] = [0, 1e9].map((offset) => {
    const total = 1 + size * offset;
    const program = { c: costs, A, rowLower: total, rowUpper: total, lower: offset };
    const constant = -offset * costs.reduce((sum, cost) => sum + cost);
    const { status, x } = linearProgram({ ...program, constant }, { maxIterations: 1000 });
    expect(status).toBe("optimal");
    return x.map((value) => value - offset);
  });
  for (const [k, value] of plain.entries()) expect(shifted[k]).toBeCloseTo(value, 4);
});
