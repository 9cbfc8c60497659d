import { describe, expect, test } from "vitest";
import { expectClose, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { linearProgram } from "../../src/index.js";
import { exactAnswer, randomProgram } from "./oracle.js";
import { recheck } from "./recheck.js";

const LIMIT = { maxIterations: 20_000 };
const cases = Array.from({ length: 300 }, (_, seed) => {
  const program = randomProgram(seeded(seed));
  return { seed, program, exact: exactAnswer(program) };
});

function expectAnswer(result, exact, seed, unit = 1) {
  expect(result.status, `seed ${seed}`).toBe(exact.status);
  if (exact.status !== "optimal") expect(result.objective).toBe(exact.objective);
  else {
    const error = Math.abs(result.objective / unit - exact.objective);
    expect(error, `seed ${seed}`).toBeLessThanOrEqual(1e-5 * (1 + Math.abs(exact.objective)));
  }
}

describe("small programs against exact elimination", () => {
  test("they have each status many times", () => {
    for (const status of ["optimal", "infeasible", "unbounded"]) {
      expect(cases.filter(({ exact }) => exact.status === status).length).toBeGreaterThan(40);
    }
  });

  test.each([{}, { presolve: false }, { presolve: false, scaling: false }] as const)(
    "with %o",
    (options) => {
      for (const { seed, program, exact } of cases) {
        const result = linearProgram(program, { ...LIMIT, ...options });
        expectAnswer(result, exact, seed);
        recheck(program, result);
      }
    },
  );

  test("with GRPDA-L, which may be slow to find a ray but is never wrong", () => {
    let undecided = 0;
    for (const { seed, program, exact } of cases) {
      const result = linearProgram(program, { maxIterations: 5000, method: "grpda-l" });
      if (result.status === "iteration-limit" && exact.status === "infeasible") undecided++;
      else expectAnswer(result, exact, seed);
    }
    expect(undecided).toBeLessThanOrEqual(3);
  });

  test.each([true, false])("with columns times 1e±6, presolve %s", (presolve) => {
    for (const { seed, program, exact } of cases) {
      const random = seeded(seed + 1);
      const factors = program.c.map(() => 2 ** (20 * random.integer(-1, 1)));
      const scale = (line, power) => line.map((entry, j) => entry * factors[j] ** power);
      const { c, A, lower, upper } = program;
      const lines = { c: scale(c, 1), A: A.map((row) => scale(row, 1)) };
      const scaled = { ...program, ...lines, lower: scale(lower, -1), upper: scale(upper, -1) };
      const result = linearProgram(scaled, { ...LIMIT, presolve });
      expectAnswer(result, exact, seed);
    }
  });

  test.each([true, false])("with rows times 1e±9, presolve %s", (presolve) => {
    for (const { seed, program, exact } of cases) {
      const random = seeded(seed + 1);
      // Powers of two, so that the scaled program is the same one to the last bit.
      const factors = program.A.map(() => 2 ** (30 * random.integer(-1, 1)));
      const scale = (bounds) => bounds.map((bound, i) => bound * factors[i]);
      const scaled = {
        ...program,
        A: program.A.map((row, i) => row.map((entry) => entry * factors[i])),
        rowLower: scale(program.rowLower),
        rowUpper: scale(program.rowUpper),
      };
      expectAnswer(linearProgram(scaled, { ...LIMIT, presolve }), exact, seed);
    }
  });

  test.each([2 ** -30, 2 ** 20])("with costs times %d", (unit) => {
    for (const { seed, program, exact } of cases) {
      const scaled = { ...program, c: program.c.map((cost) => cost * unit) };
      expectAnswer(linearProgram(scaled, LIMIT), exact, seed, unit);
    }
  });

  test.each([2 ** -30, 2 ** 20])("with all bounds times %d", (unit) => {
    for (const { seed, program, exact } of cases) {
      const sides = ["lower", "upper", "rowLower", "rowUpper"];
      const bounds = sides.map((side) => [side, program[side].map((bound) => bound * unit)]);
      expectAnswer(
        linearProgram({ ...program, ...Object.fromEntries(bounds) }, LIMIT),
        exact,
        seed,
        unit,
      );
    }
  });
});

test.each([1, 2, 3])("a planted solution is recovered with its duals, seed %d", (seed) => {
  const random = seeded(seed);
  const A = random.matrix(20, 50);
  const x = random.vector(50).map((entry, j) => (j < 20 ? 1 + Math.abs(entry) : 0));
  const y = random.vector(20);
  const c = times(transpose(A), y).map((entry, j) => entry + (j < 20 ? 0 : random.uniform(1, 2)));
  const b = times(A, x);
  const result = linearProgram({ c, A, rowLower: b, rowUpper: b }, { ...LIMIT, tolerance: 1e-10 });
  expect(result.status).toBe("optimal");
  expectClose(result.x, x, 1e-6);
  expectClose(result.duals, y, 1e-6);
});
