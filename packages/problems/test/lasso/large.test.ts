import { dense } from "@grpda/linalg";
import { BorrowedOperator } from "@grpda/linalg/internal";
import { afterEach, describe, expect, it, vi } from "vitest";
import { maxAbs, scaled, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { SingleOperator } from "../../../linalg/src/stored/single-operator.js";
import { lasso } from "../../src/index.js";
import { expectCertified } from "./certified.js";
import { solved } from "./examples.js";

const flat = (K) => ({ rows: K.length, columns: K[0].length, data: Float64Array.from(K.flat()) });

/** A signal in every `spacing`th column, with noise, at a share of λ_max. */
function planted(K, spacing, ratio) {
  const random = seeded(9);
  const signal = K[0].map((_, j) => (j % spacing ? 0 : random.normal()));
  const b = Array.from(times(K, signal), (entry) => entry + random.normal());
  return { K, b, lambda: ratio * maxAbs(times(transpose(K), b)) };
}

afterEach(() => vi.restoreAllMocks());

describe("a large matrix that is read in place", () => {
  const K = seeded(1).matrix(1003, 701);
  const shifted = (offset) => K.map((row) => row.map((entry, j) => entry + (j % 3) * offset));

  it.each([
    ["no intercept", K, {}],
    ["an intercept", shifted(5), { intercept: true }],
    ["means far from zero", shifted(1000), { intercept: true }],
    ["unpenalised columns", K, { weights: K[0].map((_, j) => Number(j > 14)) }],
  ])("gives the answer of its copy, with %s", (_, entries, settings) => {
    const { b, lambda } = planted(K, 60, 0.05);
    const problem = { K: entries, b, lambda, ...settings };
    const matrix = flat(entries);
    const sums = vi.spyOn(BorrowedOperator.prototype, "columnSums");
    const result = solved(problem, { tolerance: 1e-10 }, () => matrix);
    expect(sums).toHaveBeenCalled();
    expectCertified(problem, result, 1e-10);
    expect(result.objective / solved(problem, { tolerance: 1e-10 }).objective).toBeCloseTo(1, 9);
    expect(Buffer.from(matrix.data.buffer).equals(Buffer.from(flat(entries).data.buffer))).toBe(
      true,
    );
  });

  it.each([false, true])("is checked like any other, with intercept %s", (intercept) => {
    const [matrix, b] = [flat(K), K.map(() => 1)];
    for (const [i, j, bad] of [
      [1002, 700, Number.NaN],
      [500, 3, -Infinity],
      [0, 0, Infinity],
    ]) {
      matrix.data[701 * i + j] = bad;
      expect(() => lasso(matrix, b, { lambda: 1, intercept })).toThrow(`K[${i}][${j}] is ${bad}`);
    }
  });
});

it.each([1, 1e-60, 1e60])(
  "rounds in single precision still reach eleven digits, with b of size %d",
  (size) => {
    const random = seeded(4);
    const [K, b] = [random.matrix(500, 300), scaled(random.vector(500), size)];
    const problem = {
      K,
      b,
      lambda: size,
      intercept: true,
      weights: K[0].map((_, j) => (j < 3 ? 0 : 1)),
    };
    const apply = vi.spyOn(SingleOperator.prototype, "apply");
    const result = solved(problem, { polish: false, tolerance: 1e-11, maxIterations: 3000 });
    expectCertified(problem, result, 1e-11);
    expect(apply).toHaveBeenCalled();
  },
);

it.each([
  ["are far from dependent", (row, j) => row[j], 1e-4, 400],
  ["nearly repeat", (row, j) => (j % 2 ? row[j - 1] + 1e-4 * row[j] : row[j]), 1e-5, 2000],
  [
    "nearly have a low rank",
    (row, j) => (j < 200 ? row[j] : row[j % 200] - row[(7 * j + (j >> 6)) % 200] + 1e-3 * row[j]),
    1e-5,
    2000,
  ],
])(
  "a large Gram matrix gives ten digits, for columns that %s",
  (_, entry, ratio, maxIterations) => {
    const K = seeded(3)
      .matrix(500, 700)
      .map((row) => row.map((_, j) => entry(row, j)));
    const problem = planted(K, 5, ratio);
    expectCertified(problem, solved(problem, { tolerance: 1e-10, maxIterations }), 1e-10);
  },
);

it.each([1, 2])("gives the same bits on %i threads, though its pooled memory moves", (threads) => {
  const problem = planted(seeded(5).matrix(601, 901), 5, 1e-3);
  const other = flat(seeded(6).matrix(301, 301));
  function onProgress() {
    for (let k = 0; k < 12; k++) dense(other);
  }
  const [first, second] = [{}, { onProgress, stop: () => false }].map((options) => ({
    ...solved(problem, { ...options, threads }, flat),
    seconds: 0,
  }));
  expectCertified(problem, first, 1e-6);
  expect(second).toEqual(first);
});
