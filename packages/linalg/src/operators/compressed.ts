/** Compressed lines, rows or columns: line i holds the entries from starts[i] up to starts[i + 1]. */
export interface Compressed {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Counts the entries of each line, and returns the next free place in each. */
export function layOut(
  lineOfEntry: ArrayLike<number>,
  count: number,
  starts: Int32Array,
): Int32Array {
  starts.fill(0);
  for (let k = 0; k < count; k++) starts[lineOfEntry[k] + 1]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  return starts.slice();
}

/** Rows to columns or back, by a counting sort that leaves each line in order. */
export function transposeInto(from: Compressed, to: Compressed): void {
  const lines = from.starts.length - 1;
  const next = layOut(from.indices, from.starts[lines], to.starts);
  for (let i = 0; i < lines; i++) {
    for (let k = from.starts[i], end = from.starts[i + 1]; k < end; k++) {
      const place = next[from.indices[k]]++;
      to.indices[place] = i;
      to.values[place] = from.values[k];
    }
  }
}

/** Whether the indices rise along every line. */
export function isOrdered({ starts, indices }: Compressed): boolean {
  for (let i = 1; i < starts.length; i++) {
    for (let k = starts[i - 1] + 1, end = starts[i]; k < end; k++) {
      if (indices[k] < indices[k - 1]) return false;
    }
  }
  return true;
}

/** Adds up the repeats in ordered lines and drops zeros. Returns whether anything went. */
export function mergeRepeats({ starts, indices, values }: Compressed): boolean {
  let kept = 0;
  let k = 0;
  for (let i = 1; i < starts.length; i++) {
    const end = starts[i];
    while (k < end) {
      const index = indices[k];
      let sum = values[k++];
      while (k < end && indices[k] === index) sum += values[k++];
      if (sum === 0) continue;
      indices[kept] = index;
      values[kept++] = sum;
    }
    starts[i] = kept;
  }
  return kept < k;
}

/** The Euclidean norm of each line, with its entries multiplied by `scale`. */
export function lineNorms(
  { starts, indices, values }: Compressed,
  scale?: Float64Array,
): Float64Array {
  const norms = new Float64Array(starts.length - 1);
  for (let i = 0; i < norms.length; i++) {
    let sum = 0;
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
      sum += (scale ? values[k] * scale[indices[k]] : values[k]) ** 2;
    }
    norms[i] = Math.sqrt(sum);
  }
  return norms;
}
