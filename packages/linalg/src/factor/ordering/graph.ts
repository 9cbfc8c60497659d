import { accumulate } from "../../stored/compressed.js";

/** Where a matrix has entries: line i has those at indices[starts[i]] up to indices[starts[i + 1]]. */
export interface Pattern {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
}

/** The graph of a symmetric matrix, from its rows left of the diagonal: each node's neighbours. */
export function graphOf(lower: Pattern): Pattern {
  const size = lower.starts.length - 1;
  const count = lower.starts[size];
  const starts = new Int32Array(size + 1);
  const indices = new Int32Array(2 * count);
  const columns = lower.indices;
  for (let i = 0; i < size; i++) starts[i + 1] = lower.starts[i + 1] - lower.starts[i];
  for (let k = 0; k < count; k++) starts[columns[k] + 1]++;
  accumulate(starts);
  const next = new Int32Array(size);
  for (let i = 0, k = 0; i < size; i++) {
    let place = starts[i];
    for (const end = lower.starts[i + 1]; k < end; k++) {
      indices[place++] = columns[k];
      indices[next[columns[k]]++] = i;
    }
    next[i] = place;
  }
  return { starts, indices };
}

export function inverseOf(order: Int32Array): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) inverse[order[k]] = k;
  return inverse;
}

/** `items` in the order of their `keys`, which are below `range`. Ties stay as they were. */
export function sortedByKey(items: Int32Array, keys: Int32Array, range: number): Int32Array {
  const next = new Int32Array(range + 1);
  for (let k = 0; k < items.length; k++) next[keys[items[k]] + 1]++;
  accumulate(next);
  const sorted = new Int32Array(items.length);
  for (let k = 0; k < items.length; k++) sorted[next[keys[items[k]]]++] = items[k];
  return sorted;
}
