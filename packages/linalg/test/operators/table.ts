// Every operator, by its exported name. A row draws a random instance, and returns it with its
// matrix. `norms` and `bound` say that it must offer row and column norms, and a norm bound.
import { SparseMatrix } from "ml-sparse-matrix";
import { sum as total, transpose } from "#testing/arithmetic";
import * as linalg from "../../src/index.js";
import {
  beside,
  diagonalMatrix,
  identityMatrix,
  matrixOf,
  matrixProduct,
  range,
} from "./oracles.js";

const size = (random) => random.integer(1, 7);
const thinned = (random, m, n) =>
  matrixOf(m, n, () => (random.uniform() < 0.6 ? random.normal() : 0));

/** A matrix in one of the accepted forms, with the largest singular value bounded by Frobenius. */
function operand(random, m = size(random), n = size(random)) {
  const matrix = thinned(random, m, n);
  const K = linalg.toOperator(random.uniform() < 0.5 ? matrix : new SparseMatrix(matrix));
  return { K: Object.assign(K, { normBound: Math.hypot(...matrix.flat()) }), matrix };
}

const operands = (random, m, n) => range(random.integer(1, 4)).map(() => operand(random, m, n));
const operatorsOf = (parts) => parts.map(({ K }) => K);
const full = { norms: true, bound: true };

export const TABLE = {
  dense(random) {
    const matrix = random.matrix(size(random), size(random));
    return { K: linalg.dense(matrix), matrix, norms: true };
  },
  sparse(random) {
    const matrix = thinned(random, size(random), size(random));
    return { K: linalg.sparse(new SparseMatrix(matrix)), matrix, norms: true };
  },
  identity(random) {
    const n = size(random);
    return { K: linalg.identity(n), matrix: identityMatrix(n), ...full };
  },
  diagonal(random) {
    const d = random.vector(size(random));
    return { K: linalg.diagonal(d), matrix: diagonalMatrix(d), ...full };
  },
  adjoint(random) {
    const { K, matrix } = operand(random);
    return { K: linalg.adjoint(K), matrix: transpose(matrix), ...full };
  },
  scaled(random) {
    const { K, matrix } = operand(random);
    const factor = random.normal();
    const scaled = matrix.map((row) => row.map((entry) => factor * entry));
    return { K: linalg.scaled(K, factor), matrix: scaled, ...full };
  },
  sum(random) {
    const [m, n] = [size(random), size(random)];
    const parts = operands(random, m, n);
    const matrix = matrixOf(m, n, (i, j) => total(parts.map((part) => part.matrix[i][j])));
    return { K: linalg.sum(operatorsOf(parts)), matrix, bound: true };
  },
  product(random) {
    const sizes = range(random.integer(2, 5)).map(() => size(random));
    const parts = sizes.slice(1).map((n, k) => operand(random, sizes[k], n));
    const matrix = matrixProduct(...parts.map((part) => part.matrix));
    return { K: linalg.product(operatorsOf(parts)), matrix, bound: true };
  },
  "product with diagonals"(random) {
    const { K, matrix } = operand(random);
    const [d, e] = [random.vector(K.rows), random.vector(K.columns)];
    return {
      K: linalg.product([linalg.diagonal(d), K, linalg.diagonal(e)]),
      matrix: matrixProduct(diagonalMatrix(d), matrix, diagonalMatrix(e)),
      ...full,
    };
  },
  verticalStack(random) {
    const parts = operands(random, undefined, size(random));
    const matrix = parts.flatMap((part) => part.matrix);
    return { K: linalg.verticalStack(operatorsOf(parts)), matrix, ...full };
  },
  horizontalStack(random) {
    const parts = operands(random, size(random));
    const matrix = beside(...parts.map((part) => part.matrix));
    return { K: linalg.horizontalStack(operatorsOf(parts)), matrix, ...full };
  },
  blockDiagonal(random) {
    const parts = operands(random);
    const zeros = (a, b) => matrixOf(a.K.rows, b.K.columns, () => 0);
    const matrix = parts.flatMap((a) =>
      beside(...parts.map((b) => (a === b ? a.matrix : zeros(a, b)))),
    );
    return { K: linalg.blockDiagonal(operatorsOf(parts)), matrix, ...full };
  },
  centerColumns(random) {
    const { K, matrix } = operand(random);
    const means = transpose(matrix).map((column) => total(column) / K.rows);
    const centered = matrix.map((row) => row.map((entry, j) => entry - means[j]));
    return { K: linalg.centerColumns(K), matrix: centered, ...full };
  },
};
