// Operators as arrays of rows, built entry by entry from their definitions.
import { dot, transpose } from "#testing/arithmetic";

export const range = (length) => Array.from({ length }, (_, i) => i);
export const matrixOf = (m, n, entry) => range(m).map((i) => range(n).map((j) => entry(i, j)));
export const diagonalMatrix = (d) => matrixOf(d.length, d.length, (i, j) => (i === j ? d[i] : 0));
export const identityMatrix = (n) => diagonalMatrix(Array(n).fill(1));
export const matrixProduct = (...factors) =>
  factors.reduce((A, B) => {
    const columns = transpose(B);
    return A.map((row) => columns.map((column) => dot(row, column)));
  });
export const kroneckerMatrix = (...factors) =>
  factors.reduce((A, B) =>
    A.flatMap((a) => B.map((b) => a.flatMap((entry) => b.map((other) => entry * other)))),
  );
export const beside = (...blocks) => blocks[0].map((_, i) => blocks.flatMap((block) => block[i]));
