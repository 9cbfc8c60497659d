import { isAuto } from "@grpda/core/internal";
import { dense } from "@grpda/linalg";
import { addScaled, type DenseOperator, Gram } from "@grpda/linalg/internal";
import type { Task } from "./task.js";

/** Below this many entries, copies of X are too small to matter. */
const LEAST_ENTRIES = 2 ** 19;
const LEAST_ROWS_PER_COLUMN = 16;
/** Beyond this, the products of all pairs of columns cost more than a sparse path does. */
const MOST_COLUMNS = 1000;
/** The rows whose products are taken at once. */
const BAND = 512;
/** A column with less than this share of its variance left is a combination of the others. */
const DEPENDENT = 1e-13;

/** @param copies How many sets of rows would be condensed. */
export function isWorthCondensing({ X, target, solver }: Task, copies: number): boolean {
  const rowsPerColumn = Math.max(LEAST_ROWS_PER_COLUMN, 3 * copies);
  const isTall = X.columns <= Math.min(MOST_COLUMNS, X.rows / rowsPerColumn);
  const isLarge = X.layout === "dense" && X.storedEntries >= LEAST_ENTRIES;
  // A named method runs on the problem as given, and `stop` sees that problem's iterates.
  const isFree = isAuto(solver) && !solver.stop;
  return isTall && isLarge && isFree && target.name === "squared";
}

/**
 * A few made-up rows with the means m and the covariance C = RᵀR of some rows of a dense [X y]:
 * m ± √k·r, for each of the k rows r of R. Every model has the same mean squared error on both,
 * so they have the same fit where λ is in proportion to the number of rows.
 */
export function condense(task: Task, rows: readonly number[]): Task {
  const { columns } = task.X;
  const { means, covariance } = moments(task.X as DenseOperator, task.y, rows);
  const root = squareRoot(covariance);
  const size = Math.sqrt(root.length);
  const made: Float64Array[] = root.flatMap((r) =>
    [size, -size].map((t) => means.map((m, j) => m + t * r[j])),
  );
  if (made.length === 0) made.push(means);
  const data = new Float64Array(made.length * columns);
  for (const [i, row] of made.entries()) data.set(row.subarray(0, columns), i * columns);
  const shape = { rows: made.length, columns, data };
  const X = dense(shape, { backend: task.X.backend }) as DenseOperator;
  return { ...task, X, y: Float64Array.from(made, (row) => row[columns]) };
}

/** Of the columns of [X y]. A constant column has exactly its value as its mean, and no variance. */
function moments(
  X: DenseOperator,
  y: Float64Array,
  rows: readonly number[],
): { means: Float64Array; covariance: Float64Array[] } {
  const { columns, stride } = X;
  const width = columns + 1;
  const gram = new Gram(BAND, width, X.backend);
  gram.extend(width);
  gram.block.holdWith(X.block);
  const [entries, band, products] = [X.entries(), gram.lastVectors(width), gram.entries()];
  const at = (i: number, j: number): number => (j < columns ? entries[i * stride + j] : y[i]);
  const first = new Float64Array(width).map((_, j) => at(rows[0], j));
  const totals = new Float64Array(width);
  for (const i of rows) for (let j = 0; j < width; j++) totals[j] += at(i, j) - first[j];
  const means = first.map((value, j) => value + totals[j] / rows.length);
  const covariance = Array.from(means, () => new Float64Array(width));
  for (let top = 0; top < rows.length; top += BAND) {
    const count = Math.min(BAND, rows.length - top);
    if (count < BAND) band.fill(0);
    for (let k = 0; k < count; k++) {
      for (let j = 0, i = rows[top + k]; j < width; j++) band[j * BAND + k] = at(i, j) - means[j];
    }
    gram.cross(width);
    for (const [p, row] of covariance.entries()) {
      for (let q = 0; q < width; q++) row[q] += products[p * gram.stride + q] / rows.length;
    }
  }
  gram.block.release();
  return { means, covariance };
}

/** The rows of an R with RᵀR = C, by Cholesky's method with pivots. C is used up. */
function squareRoot(C: Float64Array[]): Float64Array[] {
  const variances = C.map((row, j) => row[j]);
  const root: Float64Array[] = [];
  for (;;) {
    const left = variances.map((variance, j) => (variance > 0 ? C[j][j] / variance : 0));
    const pivot = left.indexOf(Math.max(...left));
    if (!(left[pivot] > DEPENDENT)) return root;
    const r = C[pivot].map((entry) => entry / Math.sqrt(C[pivot][pivot]));
    for (const [j, row] of C.entries()) addScaled(row, row, -r[j], r);
    root.push(r);
  }
}
