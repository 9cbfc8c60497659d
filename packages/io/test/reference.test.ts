import { readFileSync } from "node:fs";
import { multiplyAdjoint } from "@grpda/linalg";
import { expect, test } from "vitest";
import { maxAbs } from "#testing/arithmetic";
import { dataPath, describeWithData, readReference } from "#testing/reference-data";
import { readDataset, readMatrixMarket, readNfg } from "../src/index.js";
import { rowsOf } from "./matrices.js";

const filesOf = (group) =>
  Object.entries(readReference(group)).map(([name, reference]) => [
    name,
    readFileSync(dataPath(`${group}/${name}`)),
    reference,
  ]);

function totals(K) {
  const total = { count: 0, sum: 0, weighted: 0, absolute: 0 };
  K.forEachNonzero((i, j, value) => {
    total.count++;
    total.sum += value;
    total.weighted += (i + 1) * (j + 2) * value;
    total.absolute += Math.abs(value);
  });
  return total;
}

describeWithData("the public files give their references", () => {
  test("Matrix Market", () => {
    for (const [name, bytes, reference] of filesOf("mtx")) {
      const K = readMatrixMarket(bytes);
      const { count, sum, weighted, absolute } = totals(K);
      expect([K.rows, K.columns, count], name).toEqual([
        reference.rows,
        reference.columns,
        reference.nonzeros_after_expansion,
      ]);
      expect(absolute / reference.sum_of_absolute_entries, name).toBeCloseTo(1, 12);
      expect((sum - reference.sum_of_entries) / absolute, name).toBeCloseTo(0, 12);
      expect(weighted / reference.weighted_sum, name).toBeCloseTo(1, 10);
    }
  });

  test("regression", () => {
    for (const [name, bytes, reference] of filesOf("regression")) {
      const { X, y } = readDataset(bytes);
      expect([X.rows, X.columns, totals(X).count], name).toEqual([
        reference.rows,
        reference.features,
        reference.nonzeros,
      ]);
      expect(maxAbs(multiplyAdjoint(X, y)) / reference.no_intercept.lambda_max, name).toBeCloseTo(
        1,
        12,
      );
    }
  });

  test("games", () => {
    for (const [name, bytes, reference] of filesOf("games")) {
      if (!reference.is_constant_sum) {
        expect(() => readNfg(bytes), name).toThrow("not zero-sum or constant-sum");
        continue;
      }
      const { payoffs, payoffSum } = readNfg(bytes);
      expect([rowsOf(payoffs), payoffSum], name).toEqual([
        reference.player1_payoffs,
        reference.payoff_sum,
      ]);
    }
  });
});
