import { expect } from "vitest";
import { expectClose } from "#testing/arithmetic";
import { minimize } from "../src/index.js";

export const EXACT = { tolerance: 1e-10 };

/** Expects a number or a vector to be right to five decimals. */
export const expectNear = (actual, expected, tolerance = 1e-5) =>
  expectClose(typeof actual === "number" ? [actual] : actual, [expected].flat(), tolerance);

export function solved(objective, constraints = [], solver = minimize) {
  const result = solver(objective, constraints, EXACT);
  expect(result.status).toBe("optimal");
  return result;
}

/** An operator that hides its entries, and counts its products. */
export function matrixFree(rows) {
  const K = {
    rows: rows.length,
    columns: rows[0].length,
    products: 0,
    apply(x, out) {
      K.products++;
      for (const [i, row] of rows.entries()) out[i] = row.reduce((sum, a, j) => sum + a * x[j], 0);
    },
    applyAdjoint(y, out) {
      K.products++;
      for (const j of out.keys()) out[j] = rows.reduce((sum, row, i) => sum + row[j] * y[i], 0);
    },
  };
  return K;
}
