import { dct, product, selection } from "@grpda/linalg";
import { expect, it } from "vitest";
import {
  dot,
  expectClose,
  maxAbs,
  minus,
  norm,
  scaled,
  sum,
  times,
  transpose,
} from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { basisPursuit, lasso } from "../../src/index.js";

function planted(rows, columns, nonzeros) {
  const random = seeded(rows + nonzeros);
  const K = random.matrix(rows, columns);
  const x = K[0].map((_, j) => (j < nonzeros ? random.normal() : 0));
  return { K, x, b: times(K, x) };
}

it.each([
  [{}, [0, 2, 1]],
  [{ weights: [1, 3, 1] }, [4, 0, 1]],
  [{ noise: 5 }, [0, 0, 0]],
])("solves a small case with %j", (options, expected) => {
  const { status, x } = basisPursuit(
    [
      [1, 2, 0],
      [0, 0, 1],
    ],
    [4, 1],
    options,
  );
  expect(status).toBe("optimal");
  expectClose(x, expected, 1e-5);
});

it.each([1e-8, 1, 1e8])("recovers a sparse vector exactly, in units of %s", (unit) => {
  const { K, x, b } = planted(40, 100, 6);
  const result = basisPursuit(K, scaled(b, unit), { maxIterations: 300 });
  expect(result.status).toBe("optimal");
  expectClose(scaled(result.x, 1 / unit), x, 1e-10);
});

it("recovers from an operator that has no entries", () => {
  const random = seeded(3);
  const rows = [...Array(256).keys()].filter(() => random.uniform() < 0.3);
  const K = product([selection(rows, 256), dct({ width: 256 })]);
  const x = new Float64Array(256).map((_, j) => (j % 37 === 5 ? random.normal() : 0));
  const b = new Float64Array(rows.length);
  K.apply(x, b);
  expectClose(basisPursuit(K, b, { maxIterations: 500 }).x, x, 1e-6);
});

it.each([0, 0.5, 10])("has a certificate that can be rechecked, with noise %s", (noise) => {
  const { K, b } = planted(40, 100, 30);
  const { status, x, y, objective, misfit } = basisPursuit(K, b, { noise, maxIterations: 2000 });
  expect(status).toBe("optimal");
  expectClose([objective, misfit], [sum(x.map(Math.abs)), norm(minus(times(K, x), b))]);
  expect(misfit).toBeLessThanOrEqual(noise + 1e-6 * norm(b));
  expect(maxAbs(times(transpose(K), y))).toBeLessThanOrEqual(1 + 1e-12);
  expect(Math.abs(objective + dot(b, y) + noise * norm(y))).toBeLessThanOrEqual(1e-6 * objective);
});

it("agrees with the LASSO that has the same misfit", () => {
  const { K, b } = planted(30, 60, 8);
  const { x, y } = lasso(K, b, { lambda: 2, tolerance: 1e-13 });
  expectClose(basisPursuit(K, b, { noise: norm(y), tolerance: 1e-11 }).x, x, 1e-6);
});

it.each([0, 3])("proves that b is out of reach, with noise %s", (noise) => {
  const { K } = planted(100, 40, 0);
  const b = seeded(9).vector(100);
  const { status, y } = basisPursuit(K, b, { noise, maxIterations: 500 });
  expect(status).toBe("infeasible");
  expect(maxAbs(times(transpose(K), y))).toBeLessThan(1e-8 * norm(y));
  expect(-dot(b, y) / norm(y)).toBeGreaterThan(noise + 1);
});

it("tells K = 0 with b = 0 from K = 0 with any other b", () => {
  expect(basisPursuit([[0, 0]], [0])).toMatchObject({ status: "optimal", objective: 0 });
  expect(basisPursuit([[0, 0]], [1]).status).toBe("infeasible");
});

it("does not take a short column for none", () => {
  const { status, x } = basisPursuit(
    [
      [1, 0],
      [0, 1e-12],
    ],
    [1, 1],
  );
  expect(status).toBe("optimal");
  expect(x[1] / 1e12).toBeCloseTo(1, 5);
});

it.each([1e7, 1e9])("does not lose a small measurement beside one of %s", (large) => {
  const copy = (v, out) => out.set(v);
  const K = { rows: 2, columns: 2, apply: copy, applyAdjoint: copy };
  const { status, x } = basisPursuit(K, [large, 1]);
  expect(status).toBe("optimal");
  expect(x[1]).toBeCloseTo(1, 5);
});
