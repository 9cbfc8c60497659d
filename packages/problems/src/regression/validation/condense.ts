import { isAuto } from "@grpda/core/internal";
import { dense, multiplyAdjoint } from "@grpda/linalg";
import { dot, multiplyEach, rowReader, squareRoot, sum } from "@grpda/linalg/internal";
import { Design } from "../data/design.js";
import { responseOf } from "../data/response.js";
import type { Task } from "../data/task.js";
import { timesNumber } from "../data/vectors.js";
import { DESIGN, GRAM } from "../tuning.js";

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
  const [G] = design.source.crossProducts([...Array(columns).keys()], [w]);
  const wb = new Float64Array(b.length);
  multiplyEach(wb, w, b);
  const cross = multiplyAdjoint(design.K, wb);
  const C = Array.from(cross, (entry, j) =>
    Float64Array.of(...G.subarray(j * columns, (j + 1) * columns), entry),
  );
  const root = squareRoot([...C, Float64Array.of(...cross, dot(b, wb))], GRAM.leastPivot);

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
  return withRows(task, made, Array(made.length).fill(sum(weights) / made.length));
}

/** The condensed form of all the rows that some condensed tasks stand for. */
export function merged(parts: readonly Task[]): Task {
  const rows = parts.flatMap(({ X, y }) => {
    const read = rowReader(X);
    return Array.from(y, (target, i) => [...read(i).values, target]);
  });
  return condense(
    withRows(
      parts[0],
      rows,
      parts.flatMap(({ weights }) => [...weights]),
    ),
  );
}

/** @param rows Each ends in its target. */
function withRows(task: Task, rows: readonly number[][], weights: readonly number[]): Task {
  const { backend, columns } = task.X;
  return {
    ...task,
    X: dense(
      rows.map((row) => row.slice(0, columns)),
      { backend },
    ) as Task["X"],
    y: Float64Array.from(rows, (row) => row[columns]),
    weights: Float64Array.from(weights),
    offset: undefined,
    rows: undefined,
  };
}
