import { dense, multiplyAdjoint } from "@grpda/linalg";
import type { Stored } from "../internals.js";
import { addScaled, crossProducts, dot, isAuto, multiplyEach, sum } from "../internals.js";
import { DESIGN, GRAM } from "../tuning.js";
import { Design } from "./design.js";
import { responseOf } from "./response.js";
import type { Task } from "./task.js";
import { timesNumber } from "./vectors.js";

/** Beyond this, the products of all pairs of columns cost more than a sparse path does. */
const MOST_COLUMNS = 1000;

/** @param copies How many sets of rows would be condensed. */
export function isWorthCondensing({ X, loss, solver, terms }: Task, copies: number): boolean {
  const isTall = X.storedEntries >= Math.max(DESIGN.tall, 3 * copies) * X.columns ** 2;
  const isLarge = X.storedEntries >= DESIGN.leastLarge && X.columns <= MOST_COLUMNS;
  // A named method runs on the problem as given.
  return isTall && isLarge && isAuto(solver) && loss === "squared" && !terms.custom;
}

/**
 * A few made-up rows with the means m and the covariance C = RᵀR of the rows of [X y]: m ± √k·r, for
 * each of the k rows r of R. Every model has the same mean squared error on both, and they have the
 * same weight in all, so they have the same fit.
 */
export function condense(task: Task): Task {
  const { X, rows } = task;
  const { columns } = X;
  const { b, weights, shifts } = responseOf({ ...task, hasIntercept: true });
  const design = new Design({ table: X, rows, weights, centres: true });
  // The covariance of the unit columns and b, times the number of rows.
  const unit = design.rows / sum(weights);
  const w = timesNumber(weights, unit);
  const G = crossProducts(design.source, [...Array(columns).keys()], { weights: w });
  const wb = new Float64Array(b.length);
  multiplyEach(wb, w, b);
  const cross = multiplyAdjoint(design.K, wb);
  const C = Array.from(cross, (entry, j) =>
    Float64Array.of(...G.subarray(j * columns, (j + 1) * columns), entry),
  );
  const root = squareRoot([...C, Float64Array.of(...cross, dot(b, wb))]);

  const means = [
    ...design.origins.map((origin, j) => origin + design.source.offsets[j]),
    shifts[0] + shifts[1],
  ];
  const deviations = [...design.deviations, 1 / Math.sqrt(design.rows)];
  const size = Math.sqrt(root.length);
  const made = root.flatMap((r) =>
    [size, -size].map((t) => means.map((m, j) => m + t * r[j] * deviations[j])),
  );
  if (made.length === 0) made.push(means);
  const table = made.map((row) => row.slice(0, columns));
  const y = Float64Array.from(made, (row) => row[columns]);
  const even = new Float64Array(y.length).fill(sum(weights) / y.length);
  const few = dense(table, { backend: X.backend }) as Stored;
  return { ...task, X: few, y, weights: even, offset: undefined, rows: undefined };
}

/** The rows of an R with RᵀR = C, by Cholesky's method with pivots. C is used up. */
function squareRoot(C: Float64Array[]): Float64Array[] {
  const variances = C.map((row, j) => row[j]);
  const root: Float64Array[] = [];
  for (;;) {
    const left = variances.map((variance, j) => (variance > 0 ? C[j][j] / variance : 0));
    const pivot = left.indexOf(Math.max(...left));
    if (!(left[pivot] > GRAM.leastPivot)) return root;
    const r = C[pivot].map((entry) => entry / Math.sqrt(C[pivot][pivot]));
    for (const [j, row] of C.entries()) if (r[j] !== 0) addScaled(row, row, -r[j], r);
    root.push(r);
  }
}
