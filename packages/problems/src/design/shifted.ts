import { DenseOperator, SparseOperator, transposeInto } from "@grpda/linalg/internal";
import type { Dense, Readable, Stored } from "../stored.js";

/** A copy of K with each column less its mean. A sparse column that has zeros is left as it is. */
export function shifted(K: Readable, means: Float64Array): Stored {
  return K.layout === "dense" ? shiftedDense(K, means) : shiftedSparse(K, means);
}

function shiftedDense(K: Dense, means: Float64Array): DenseOperator {
  const copy = new DenseOperator(K, "K", K.backend);
  copy.block.holdWith(K.block);
  const [from, to] = [K.entries(), copy.entries()];
  for (let i = 0; i < K.rows; i++) {
    for (let j = 0; j < K.columns; j++) to[i * copy.stride + j] = from[i * K.stride + j] - means[j];
  }
  return copy;
}

function shiftedSparse(K: SparseOperator, means: Float64Array): SparseOperator {
  const copy = new SparseOperator(K, K.storedEntries, "K", K.backend);
  copy.block.holdWith(K.block);
  const [from, to] = [K.byColumns(), copy.byColumns()];
  to.starts.set(from.starts);
  for (let j = 0; j < K.columns; j++) {
    const [start, end] = [from.starts[j], from.starts[j + 1]];
    const shift = end - start === K.rows ? means[j] : 0;
    for (let k = start; k < end; k++) {
      to.indices[k] = from.indices[k];
      to.values[k] = from.values[k] - shift;
    }
  }
  transposeInto(to, copy.byRows());
  return copy;
}
