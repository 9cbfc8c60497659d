// Saddle systems of every shape that takes its own path through the factorisation.
import { transpose } from "#testing/arithmetic";
import * as linalg from "../../src/index.js";
import { entriesOf } from "../../src/internal.js";
import { identityMatrix, matrixOf, matrixProduct } from "../operators/oracles.js";

export const thinned = (random, m, n, density) =>
  matrixOf(m, n, () => (random.uniform() < density ? random.normal() : 0));
const banded = (random, m, n, width) =>
  matrixOf(m, n, (i, j) => (j >= i && j < i + width ? random.normal() : 0));
const gramOf = (A) => matrixProduct(transpose(A), A);
const written = (K) => linalg.toMatrix(K).to2DArray();

export const entries = (matrix) => entriesOf(linalg.dense(matrix));

export const SHAPES = {
  tiny: (r) => ({ K: thinned(r, r.integer(1, 4), r.integer(1, 4), 0.6) }),
  empty: () => ({ K: matrixOf(3, 5, () => 0) }),
  "very sparse": (r) => ({ K: thinned(r, 90, 120, 0.015) }),
  "sparse, with fill": (r) => ({ K: thinned(r, r.integer(100, 160), 170, 0.04) }),
  "sparse, with P": (r) => ({ K: thinned(r, 50, 90, 0.05), P: gramOf(thinned(r, 60, 90, 0.04)) }),
  "narrow band": (r) => ({ K: banded(r, 148, 150, 3) }),
  "wide band": (r) => ({ K: banded(r, 130, 150, r.integer(10, 21)) }),
  tall: (r) => ({ K: r.matrix(r.integer(130, 150), r.integer(1, 30)) }),
  wide: (r) => ({ K: r.matrix(r.integer(60, 80), 140) }),
  "dense, with holes": (r) => ({ K: thinned(r, 140, 70, 0.7) }),
  "dense P": (r) => ({ K: r.matrix(9, 75), P: gramOf(r.matrix(20, 75)) }),
  "dense over an identity": (r) => ({ K: [...r.matrix(15, 110), ...identityMatrix(110)] }),
  "dense over a band": (r) => ({ K: [...r.matrix(21, 100), ...banded(r, 99, 100, 2)] }),
  "Kronecker over a gradient": (r) => ({
    K: [
      ...written(linalg.kronecker([r.matrix(5, 14), linalg.identity(7)])),
      ...written(linalg.gradient({ width: 7, height: 14 })),
    ],
  }),
};

/** M = [P + diag(a), Kᵀ; K, −diag(b)] as an array of rows. */
export function saddleMatrix({ K, P }, a, b) {
  const n = a.length;
  return matrixOf(n + b.length, n + b.length, (i, j) => {
    if (i < n && j < n) return (P?.[i][j] ?? 0) + (i === j ? a[i] : 0);
    if (i < n || j < n) return K[Math.max(i, j) - n][Math.min(i, j)];
    return i === j ? -b[i - n] : 0;
  });
}
