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
      let from = top * stride + j;
      let to = k * outStride + top;
      const end = to + count;
      // Four reads before any write, so that their misses of the cache overlap.
      for (; to + 4 <= end; to += 4, from += 4 * stride) {
        const a = entries[from];
        const b = entries[from + stride];
        const c = entries[from + 2 * stride];
        const d = entries[from + 3 * stride];
        out[to] = (a - offset) * scale;
        out[to + 1] = (b - offset) * scale;
        out[to + 2] = (c - offset) * scale;
        out[to + 3] = (d - offset) * scale;
      }
      for (; to < end; to++, from += stride) out[to] = (entries[from] - offset) * scale;
    }
  }
}
