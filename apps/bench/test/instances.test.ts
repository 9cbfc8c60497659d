import { spectralNorm, toOperator } from "@grpda/linalg";
import { matrixGame } from "@grpda/problems";
import { describe, expect, test } from "vitest";
import { expectClose, sum } from "#testing/arithmetic";
import { GAME_NAMES, gameInstance } from "../src/instances/games.js";
import { LASSO_NAMES, lassoInstance } from "../src/instances/lasso.js";
import { LegacyRandom } from "../src/instances/legacy-random.js";
import { adjointTimes } from "../src/instances/matrix.js";
import fingerprints from "./fixtures/instances.json";

function expectFingerprint(K, expected) {
  const values = K.data ?? K.values;
  const firstRow = adjointTimes(K, new Float64Array(K.rows).fill(1, 0, 1));
  expect([K.rows, K.columns]).toEqual([expected.rows, expected.columns]);
  expectClose(firstRow.slice(0, 3), expected.firstRowStart, 1e-14);
  expect(sum(values) / expected.sum).toBeCloseTo(1, 10);
  expect(sum(values.map((value) => value * value)) / expected.sumOfSquares).toBeCloseTo(1, 10);
}

describe("the paper's instances match NumPy's", () => {
  test.each(GAME_NAMES)("game %s", (name) => {
    const K = gameInstance(name);
    const expected = fingerprints.games[name].K;
    expectFingerprint(K, expected);
    expect(spectralNorm(toOperator(K)) / expected.spectralNorm).toBeCloseTo(1, 8);
  });

  test.each(LASSO_NAMES)("LASSO %s", (name) => {
    const { K, b } = lassoInstance(name);
    const expected = fingerprints.lasso[name];
    expectFingerprint(K, expected.K);
    expectClose(b.slice(0, 3), expected.bStart, 1e-11);
    expect(sum(b)).toBeCloseTo(expected.bSum, 8);
  });
});

test.each(["i", "ii", "iii"] as const)("game %s has the value that HiGHS finds", (name) => {
  const { value } = matrixGame(gameInstance(name), { tolerance: 1e-12 });
  expect(value).toBeCloseTo(fingerprints.games[name].value, 9);
});

test("permutations are those of RandomState(0)", () => {
  expect([...new LegacyRandom(0).permutation(10)]).toEqual([2, 8, 4, 9, 1, 6, 7, 3, 0, 5]);
});

test("other sizes and seeds give other instances", () => {
  const game = gameInstance("iv", { rows: 30, columns: 20, seed: 1 });
  expect([game.rows, game.columns, game.values.length]).toEqual([30, 20, 60]);
  expect(game.values).not.toEqual(gameInstance("iv", { rows: 30, columns: 20, seed: 2 }).values);
  const { K, b } = lassoInstance("ii-0.9", { scale: 0.01, seed: 1 });
  expect([K.rows, K.columns, b.length]).toEqual([10, 20, 10]);
  expect(b).not.toEqual(lassoInstance("ii-0.9", { scale: 0.01, seed: 2 }).b);
});
