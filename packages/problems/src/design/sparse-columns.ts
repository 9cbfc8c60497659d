import {
  type Compressed,
  type Gram,
  release,
  SparseOperator,
  transposeInto,
} from "@grpda/linalg/internal";
import type { Standardising } from "./dense-columns.js";

/** A copy of some columns of K, each over its norm. They are not centred, and so stay sparse. */
export function selectSparse(
  K: SparseOperator,
  columns: ArrayLike<number>,
  norms: Float64Array,
): SparseOperator {
  const { starts } = K.byColumns();
  let count = 0;
  for (let k = 0; k < columns.length; k++) count += starts[columns[k] + 1] - starts[columns[k]];
  const selected = new SparseOperator(
    { rows: K.rows, columns: columns.length },
    count,
    "K",
    K.backend,
  );
  selected.block.holdWith(K.block);
  const [from, to] = [K.byColumns(), selected.byColumns()];
  for (let k = 0, place = 0; k < columns.length; k++) {
    const j = columns[k];
    for (let at = from.starts[j]; at < from.starts[j + 1]; at++, place++) {
      to.indices[place] = from.indices[at];
      to.values[place] = from.values[at] / norms[j];
    }
    to.starts[k + 1] = place;
  }
  transposeInto(to, selected.byRows());
  return selected;
}

/** ⟨kᵢ − mᵢ, kⱼ − mⱼ⟩ = ⟨kᵢ, kⱼ⟩ − rows·mᵢmⱼ, with ⟨kᵢ, kⱼ⟩ summed over the rows that both touch. */
export function crossSparse(
  K: SparseOperator,
  members: readonly number[],
  added: readonly number[],
  { offsets, norms }: Standardising,
  gram: Gram,
): void {
  const { rows } = K;
  const selected = selectSparse(K, added, norms);
  const view = selected.byRows();
  // Copied, as only two blocks can be in view at once.
  const fresh = {
    starts: view.starts.slice(),
    indices: view.indices.slice(),
    values: view.values.slice(),
  };
  release(selected);
  gram.block.holdWith(K.block);
  const [byColumns, G] = [K.byColumns(), gram.entries()];
  const first = members.length - added.length;
  const sums = new Float64Array(added.length);
  for (const [q, j] of members.entries()) {
    timesRows(byColumns, j, fresh, sums);
    for (let k = 0; k < added.length; k++) {
      const entry =
        (sums[k] - (rows * offsets[j] * offsets[added[k]]) / norms[added[k]]) / norms[j];
      G[(first + k) * gram.stride + q] = entry;
      G[q * gram.stride + first + k] = entry;
    }
  }
}

/** out ← Bᵀ times column j of A. */
function timesRows(A: Compressed, j: number, B: Compressed, out: Float64Array): void {
  const { starts, indices, values } = B;
  out.fill(0);
  for (let at = A.starts[j], last = A.starts[j + 1]; at < last; at++) {
    const i = A.indices[at];
    const value = A.values[at];
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) out[indices[k]] += value * values[k];
  }
}
