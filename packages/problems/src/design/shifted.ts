import { DenseOperator, SparseOperator, transposeInto } from "@grpda/linalg/internal";
import type { Dense, Readable, Stored } from "../stored.js";
import { ColumnReader, type Sparse } from "./column-reader.js";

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

function shiftedSparse(K: Sparse, means: Float64Array): SparseOperator {
  const copy = new SparseOperator(K, K.storedEntries, "K", K.backend);
  copy.block.holdWith(K.block);
  const [reader, to] = [new ColumnReader(K), copy.byColumns()];
  for (let j = 0, place = 0; j < K.columns; j++) {
    const { indices, values, start, end } = reader.open(j);
    const shift = end - start === K.rows ? means[j] : 0;
    for (let k = start; k < end; k++, place++) {
      to.indices[place] = indices[k];
      to.values[place] = values[k] - shift;
    }
    to.starts[j + 1] = place;
  }
  transposeInto(to, copy.byRows());
  return copy;
}
