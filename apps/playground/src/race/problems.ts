import type { Problem } from "@grpda/core";
import { dense, gradient, type LinearOperator, multiply } from "@grpda/linalg";
import { l1, simplex, squaredDistance } from "@grpda/prox";
import { seeded } from "../random.js";
import type { CourseName } from "./courses.js";

const drawMatrix = (rows: number, columns: number, draw: () => number): LinearOperator =>
  dense({ rows, columns, data: Float64Array.from({ length: rows * columns }, draw) });

/** As the paper's Problem 5.1 (i): payoffs uniform on [−1, 1]. */
function game(): Problem {
  const { uniform } = seeded(1);
  const K = drawMatrix(100, 100, () => 2 * uniform() - 1);
  return { K, g: simplex(), fConjugate: simplex() };
}

/** A small Problem 5.2: noisy Gaussian measurements of a sparse signal. */
function lasso(): Problem {
  const { uniform, normal } = seeded(2);
  const K = drawMatrix(100, 300, normal);
  const x = Array.from({ length: K.columns }, (_, j) => (j % 20 === 0 ? 20 * uniform() - 10 : 0));
  const b = multiply(K, x).map((entry) => entry + 0.1 * normal());
  return { K, g: l1(0.1), f: squaredDistance(b) };
}

/** Steps under noise. */
function signal(): Problem {
  const { normal } = seeded(3);
  const samples = Array.from(
    { length: 1000 },
    (_, i) => (Math.floor(i / 125) % 3) + 0.2 * normal(),
  );
  return { K: gradient({ width: samples.length }), g: squaredDistance(samples), f: l1(1) };
}

export const PROBLEMS: Record<CourseName, () => Problem> = { game, lasso, signal };
