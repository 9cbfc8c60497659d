import { DenseOperator, SparseOperator, transposeInto } from "@grpda/linalg/internal";
import { SomeRows } from "../design/some-rows.js";
import type { Stored } from "../stored.js";

type Room = { block: Stored["block"]; threads: number } | undefined;

/**
 * A function that copies some rows of X, in the storage that X has. To save memory, sparse rows
 * are left in place, and each dense copy takes the memory of the one before.
 */
export function rowTaker(
  X: Stored,
  savesMemory: boolean,
): (rows: readonly number[]) => Stored | SomeRows {
  if (X.layout === "sparse")
    return (rows) => (savesMemory ? new SomeRows(X, rows) : takeSparse(X, rows));
  // It has room for all of X, and the pages that are never written cost nothing.
  const room = savesMemory
    ? { block: new DenseOperator(X, "X", X.backend).block, threads: 1 }
    : undefined;
  return (rows) => {
    if (room) clear(room.block.doubles(0, room.block.size));
    return takeDense(X, rows, room);
  };
}

/** Writes zeros, but not to the pages at the end that were never written. */
function clear(memory: Float64Array): void {
  let end = memory.length;
  while (end > 0 && Object.is(memory[end - 1], 0)) end--;
  memory.fill(0, 0, end);
}

function takeDense(X: DenseOperator, rows: readonly number[], room: Room): DenseOperator {
  const taken = new DenseOperator({ rows: rows.length, columns: X.columns }, "X", X.backend, room);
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
  const shape = { rows: rows.length, columns: X.columns };
  const taken = new SparseOperator(shape, entries, "X", X.backend);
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
