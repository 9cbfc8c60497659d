import { DenseOperator, SparseOperator, transposeInto } from "@grpda/linalg/internal";
import type { Stored } from "../stored.js";

/** Some rows of X, in the storage that X has. */
export function takeRows(X: Stored, rows: readonly number[]): Stored {
  return X.layout === "dense" ? takeDense(X, rows) : takeSparse(X, rows);
}

function takeDense(X: DenseOperator, rows: readonly number[]): DenseOperator {
  const taken = new DenseOperator({ rows: rows.length, columns: X.columns }, "X", X.backend);
  taken.block.holdWith(X.block);
  const [from, to] = [X.entries(), taken.entries()];
  for (const [place, i] of rows.entries()) {
    to.set(from.subarray(i * X.stride, i * X.stride + X.columns), place * taken.stride);
  }
  return taken;
}

function takeSparse(X: SparseOperator, rows: readonly number[]): SparseOperator {
  const starts = X.byRows().starts.slice();
  const entries = rows.reduce((count, i) => count + starts[i + 1] - starts[i], 0);
  const taken = new SparseOperator(
    { rows: rows.length, columns: X.columns },
    entries,
    "X",
    X.backend,
  );
  taken.block.holdWith(X.block);
  const [from, to] = [X.byRows(), taken.byRows()];
  for (const [place, i] of rows.entries()) {
    to.indices.set(from.indices.subarray(starts[i], starts[i + 1]), to.starts[place]);
    to.values.set(from.values.subarray(starts[i], starts[i + 1]), to.starts[place]);
    to.starts[place + 1] = to.starts[place] + starts[i + 1] - starts[i];
  }
  transposeInto(to, taken.byColumns());
  return taken;
}
