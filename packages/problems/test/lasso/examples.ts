import { dense, sparse } from "@grpda/linalg";
import { maxAbs, scaled, times, transpose } from "#testing/arithmetic";
import { seeded } from "#testing/random";
import { lasso } from "../../src/index.js";

export function asSparse(rows) {
  const entries = rows.flatMap((row, i) => row.map((value, j) => [i, j, value]));
  const [rowIndices, columnIndices, values] = transpose(entries);
  return sparse({ rows: rows.length, columns: rows[0].length, rowIndices, columnIndices, values });
}

const asMatrixFree = (rows) => ({
  rows: rows.length,
  columns: rows[0].length,
  apply: (x, out) => out.set(times(rows, x)),
  applyAdjoint: (y, out) => out.set(times(transpose(rows), y)),
});
export const FORMS = [dense, asSparse, asMatrixFree, (rows) => dense(rows, { backend: "plain" })];

const mapColumns = (K, change) => transpose(transpose(K).map(change));
export const TWISTS = {
  "nothing special": () => ({}),
  "duplicate columns": ({ K }) => ({ K: K.map((row) => [...row, ...row, -row[0]]) }),
  "constant and zero columns": ({ K }) => ({ K: K.map((row) => [0.1, ...row, 0, 7]) }),
  "rank 2": ({ K }, random) => {
    const mixes = random.matrix(K[0].length, 2);
    return { K: random.matrix(K.length, 2).map((row) => times(mixes, row)) };
  },
  "ties from small integers": ({ K, b }) => ({
    K: K.map((row) => row.map(Math.round)),
    b: b.map(Math.round),
    lambda: 1,
  }),
  "zero weights": ({ K }, random) => ({ weights: K[0].map(() => random.integer(0, 3)) }),
  "λ = 0": () => ({ lambda: 0 }),
  "a tiny λ": ({ lambda }) => ({ lambda: 1e-4 * lambda }),
  "K times 1e8": ({ K, lambda }) => ({ K: K.map((row) => scaled(row, 1e8)), lambda: 1e8 * lambda }),
  "K times 1e-8": ({ K, lambda }) => ({
    K: K.map((row) => scaled(row, 1e-8)),
    lambda: 1e-8 * lambda,
  }),
  "b times 1e8": ({ b, lambda }) => ({ b: scaled(b, 1e8), lambda: 1e8 * lambda }),
  "b times 1e-8": ({ b, lambda }) => ({ b: scaled(b, 1e-8), lambda: 1e-8 * lambda }),
  "columns from 1e-4 to 1e4": ({ K }, random) => ({
    K: mapColumns(K, (column) => scaled(column, 10 ** random.uniform(-4, 4))),
  }),
};

export function randomProblem(seed, twist = TWISTS["nothing special"]) {
  const random = seeded(seed);
  const K = random.matrix(random.integer(1, 40), random.integer(1, 40));
  const b = [...random.vector(K.length)];
  const lambda = 10 ** random.uniform(-2.5, 0) * maxAbs(times(transpose(K), b));
  const problem = { K, b, lambda, intercept: seed % 3 === 0 };
  return { ...problem, ...twist(problem, random) };
}

export const solved = ({ K, b, ...settings }, options, form = dense) =>
  lasso(form(K), b, { ...settings, ...options });
