import { oneForEach, SparseOperator, toVector, transposeInto } from "@grpda/linalg/internal";
import { gather } from "./gather.js";
import type { Task, Training } from "./task.js";

/**
 * The task without its columns that have no entries, if they outnumber the entries: each fit
 * would pass over them many times. They stay in groups, whose penalties count them.
 */
export function withoutEmptyColumns(task: Task): Task {
  const { X, terms, solver } = task;
  if (X.layout === "dense" || terms.groups) return task;
  const { starts } = X.byColumns();
  const kept: number[] = [];
  for (let j = 0; j < X.columns; j++) if (starts[j + 1] > starts[j]) kept.push(j);
  const empty = X.columns - kept.length;
  if (kept.length === 0 || empty <= X.storedEntries) return task;
  const start =
    solver.x0 === undefined ? undefined : toVector(solver.x0, "x0", oneForEach("columns", X, "X"));
  return {
    ...task,
    X: onlyColumns(X, kept),
    terms: { ...terms, weights: gather(terms.weights, kept) },
    solver: { ...solver, x0: start && gather(start, kept) },
    kept,
  };
}

/** A vector with an entry for each column of the task, as one for each column of the user's X. */
export function widen({ kept, givenColumns }: Training, values: Float64Array): Float64Array {
  if (!kept) return values;
  const wide = new Float64Array(givenColumns);
  // The pages that hold only zeros are never touched, and so take no memory.
  for (let k = 0; k < kept.length; k++) if (values[k] !== 0) wide[kept[k]] = values[k];
  return wide;
}

/** `kept` holds every column that has entries, so only the starts of the columns change. */
function onlyColumns(X: SparseOperator, kept: readonly number[]): SparseOperator {
  const count = X.storedEntries;
  const narrow = new SparseOperator({ rows: X.rows, columns: kept.length }, count, "X", X.backend);
  narrow.block.holdWith(X.block);
  const [from, to] = [X.byColumns(), narrow.byColumns()];
  to.indices.set(from.indices.subarray(0, count));
  to.values.set(from.values.subarray(0, count));
  for (const [k, j] of kept.entries()) to.starts[k + 1] = from.starts[j + 1];
  transposeInto(to, narrow.byRows());
  return narrow;
}
