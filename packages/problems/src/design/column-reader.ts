import type { Compressed, SparseOperator } from "@grpda/linalg/internal";
import { SomeRows } from "./some-rows.js";

export type Sparse = SparseOperator | SomeRows;

export function wholeOf(K: Sparse): SparseOperator {
  return K instanceof SomeRows ? K.whole : K;
}

/** The most entries that some columns hold. */
export function entriesIn(K: Sparse, columns: ArrayLike<number>): number {
  const { starts } = wholeOf(K).byColumns();
  let count = 0;
  for (let k = 0; k < columns.length; k++) count += starts[columns[k] + 1] - starts[columns[k]];
  return count;
}

/** Reads a sparse matrix a column at a time. It holds as long as the address of the matrix's block. */
export class ColumnReader {
  /** The open column is these, from `start` up to `end`. */
  readonly indices: Int32Array;
  readonly values: Float64Array;
  start = 0;
  end = 0;
  private readonly stored: Compressed;
  private readonly places: Int32Array | undefined;

  constructor(K: Sparse) {
    this.stored = wholeOf(K).byColumns();
    this.places = K instanceof SomeRows ? K.places : undefined;
    this.indices = this.places ? new Int32Array(K.rows) : this.stored.indices;
    this.values = this.places ? new Float64Array(K.rows) : this.stored.values;
  }

  open(j: number): this {
    const { stored, places, indices, values } = this;
    if (!places) {
      this.start = stored.starts[j];
      this.end = stored.starts[j + 1];
      return this;
    }
    let count = 0;
    for (let k = stored.starts[j], end = stored.starts[j + 1]; k < end; k++) {
      const place = places[stored.indices[k]];
      if (place < 0) continue;
      indices[count] = place;
      values[count++] = stored.values[k];
    }
    this.end = count;
    return this;
  }
}
