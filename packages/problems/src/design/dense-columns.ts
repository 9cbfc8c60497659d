import type { Dense } from "../stored.js";

/** How a design's columns are made from the stored ones: (kⱼ − offsetⱼ) / normⱼ. */
export interface Standardising {
  readonly offsets: Float64Array;
  readonly norms: Float64Array;
}

/** Rows that are read together, so that reads and writes both stay in the cache. */
const BAND = 16;

/** Writes some standardised columns of K as the rows of `out`. */
export function gatherColumns(
  K: Dense,
  columns: ArrayLike<number>,
  { offsets, norms }: Standardising,
  out: Float64Array | Float32Array,
  outStride: number,
): void {
  const { rows, stride } = K;
  const entries = K.entries();
  for (let top = 0; top < rows; top += BAND) {
    const count = Math.min(BAND, rows - top);
    for (let k = 0; k < columns.length; k++) {
      const j = columns[k];
      const offset = offsets[j];
      const scale = 1 / norms[j];
      for (
        let from = top * stride + j, to = k * outStride + top, end = to + count;
        to < end;
        from += stride
      ) {
        out[to++] = (entries[from] - offset) * scale;
      }
    }
  }
}
