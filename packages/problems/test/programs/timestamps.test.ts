import { solve } from "@grpda/core";
import { addLinear, box, l1, point, translate } from "@grpda/prox";
import { expect, test } from "vitest";
import { seeded } from "#testing/random";
import { linearProgram } from "../../src/index.js";
import { Centring } from "../../src/programs/centring.js";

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

/** An assignment of 40 workers to 40 jobs, in which every variable has the same offset. */
function assignment(offset) {
  const random = seeded(5);
  const size = 40;
  const c = Array.from({ length: size * size }, () => random.uniform(1, 2));
  const A = Array.from({ length: 2 * size }, (_, i) =>
    c.map((_, k) => +(i === Math.floor(k / size) || i === size + (k % size))),
  );
  const total = 1 + size * offset;
  const constant = -offset * c.reduce((sum, cost) => sum + cost);
  return { c, A, rowLower: total, rowUpper: total, lower: offset, constant };
}

test("an offset in every bound of a program, those of its rows too, changes nothing", () => {
  const plain = linearProgram(assignment(0));
  const { status, x } = linearProgram(assignment(1e9), { maxIterations: 1000 });
  expect(status).toBe("optimal");
  for (const [k, value] of plain.x.entries()) expect(x[k] - 1e9).toBeCloseTo(value, 4);
});

test.each([
  ["its bounds", (c) => addLinear(box(0, Infinity), c)],
  ["where it is least", (c) => l1(c)],
])("an offset that g has by %s does not excuse an empty assignment", (_, cost) => {
  const { c, A, rowLower } = assignment(1e6);
  const problem = { K: A, g: translate(cost(c), 1e6), f: point(rowLower) };
  const start = { x0: c.map(() => 1e6), y0: A.map(() => 1e-12), maxIterations: 0 };
  expect(solve(problem, { ...start, method: "grpda-l", absoluteTolerance: 1e-9 }).status).toBe(
    "iteration-limit",
  );
  const { status, objective } = solve(problem, { maxIterations: 2000 });
  expect(status).toBe("optimal");
  expect(objective / linearProgram(assignment(0)).objective).toBeCloseTo(1, 4);
});

test("a miss that no multiplier prices is held to a millionth of the tolerance", () => {
  // x₀ is free of cost, and misses its row by 1e-7. Meeting it costs 100 in x₁.
  const program = { c: [0, 1e9], A: [[1, 1]], rowLower: [1], upper: [1 - 1e-7, 1] };
  const start = { x0: [1 - 1e-7, 0], maxIterations: 0 };
  expect(linearProgram(program, { ...start, presolve: false }).error).toBeGreaterThan(1e-3);
  const g = addLinear(box(0, program.upper), program.c);
  const named = solve({ K: program.A, g, f: box(1, Infinity) }, { ...start, method: "grpda-l" });
  expect(named.status).toBe("iteration-limit");
  expect(linearProgram(program).objective).toBeCloseTo(100, 5);
});

test.each([1e8, 1e12, 1e15])("a start at %d is not taken for an offset", (far) => {
  const program = {
    c: [1, 1],
    A: [
      [1, -1],
      [1, 2],
    ],
    rowLower: [0.3, 0.1],
  };
  const { status, x } = linearProgram(program, {
    x0: [far, far],
    presolve: false,
    maxIterations: 5000,
  });
  expect([status, ...x]).toEqual(["optimal", 0.3, 0]);
});

test("a program with an offset says which limit ended it", () => {
  const program = { c: [1, 1], A: [[1, -1]], rowLower: [5], lower: NOW };
  expect(linearProgram(program, { timeLimit: 0, presolve: false }).status).toBe("time-limit");
});

test("the origin moves again if x leaves a centre that was too far out", () => {
  const centring = new Centring(Float64Array.of(1e12, 1));
  expect(centring.review(Float64Array.of(1e12, 1), 0, true)).toBe(false);
  expect(centring.review(Float64Array.of(1e12, 1), 400, true)).toBe(true);
  centring.advance();
  expect(centring.review(Float64Array.of(1e12 + 5, 0), 800, true)).toBe(false);
  expect(centring.review(Float64Array.of(0.3, 0), 900, false)).toBe(true);
  expect([...centring.advance()]).toEqual([0.3, 0]);
});
