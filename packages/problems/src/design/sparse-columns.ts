import {
  type Compressed,
  type Gram,
  release,
  SparseOperator,
  transposeInto,
} from "@grpda/linalg/internal";
import { ColumnReader, entriesIn, type Sparse } from "./column-reader.js";
import type { Standardising } from "./dense-columns.js";

/** A copy of some columns of K, each over its norm. They are not centred, and so stay sparse. */
export function selectSparse(
  K: Sparse,
  columns: ArrayLike<number>,
  norms: Float64Array,
): SparseOperator {
  const shape = { rows: K.rows, columns: columns.length };
  const selected = new SparseOperator(shape, entriesIn(K, columns), "K", K.backend);
  selected.block.holdWith(K.block);
  const [reader, to] = [new ColumnReader(K), selected.byColumns()];
  for (let k = 0, place = 0; k < columns.length; k++) {
    const { indices, values, start, end } = reader.open(columns[k]);
    const norm = norms[columns[k]];
    for (let at = start; at < end; at++, place++) {
      to.indices[place] = indices[at];
      to.values[place] = values[at] / norm;
    }
    to.starts[k + 1] = place;
  }
  transposeInto(to, selected.byRows());
  return selected;
}

/** ⟨kᵢ − mᵢ, kⱼ − mⱼ⟩ = ⟨kᵢ, kⱼ⟩ − rows·mᵢmⱼ, with ⟨kᵢ, kⱼ⟩ summed over the rows that both touch. */
export function crossSparse(
  K: Sparse,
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
  const [reader, G] = [new ColumnReader(K), gram.entries()];
  const first = members.length - added.length;
  const sums = new Float64Array(added.length);
  for (const [q, j] of members.entries()) {
    timesRows(reader.open(j), fresh, sums);
    for (let k = 0; k < added.length; k++) {
      const entry =
        (sums[k] - (rows * offsets[j] * offsets[added[k]]) / norms[added[k]]) / norms[j];
      G[(first + k) * gram.stride + q] = entry;
      G[q * gram.stride + first + k] = entry;
    }
  }
}

/** out ← Bᵀ times the open column. */
function timesRows(A: ColumnReader, B: Compressed, out: Float64Array): void {
  const { starts, indices, values } = B;
  out.fill(0);
  for (let at = A.start, last = A.end; at < last; at++) {
    const i = A.indices[at];
    const value = A.values[at];
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) out[indices[k]] += value * values[k];
  }
}
