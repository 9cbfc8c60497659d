/** Compressed lines, rows or columns: line i holds the entries from starts[i] up to starts[i + 1]. */
export interface Compressed {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** A matrix as compressed rows, in order within each row and without repeats. */
export interface Entries extends Compressed {
  readonly rows: number;
  readonly columns: number;
}

/** Turns the count of each line, which stands one place after it, into the starts of the lines. */
export function accumulate(starts: Int32Array): void {
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
}

/** Rows to columns or back, by a counting sort that leaves each line in order. */
export function transposeInto(from: Compressed, to: Compressed): void {
  const { indices } = from;
  const starts = to.starts.fill(0);
  for (let k = 0, count = from.starts[from.starts.length - 1]; k < count; k++)
    starts[indices[k] + 1]++;
  accumulate(starts);
  distributeLines(from, to);
}

/** The same, where the starts of `to` are known. */
export function distributeLines(from: Compressed, to: Compressed): void {
  const { starts, indices, values } = from;
  const { indices: toIndices, values: toValues } = to;
  const next = to.starts.slice();
  for (let i = 0; i + 1 < starts.length; i++) {
    for (let k = starts[i], end = starts[i + 1]; k < end; k++) {
      const place = next[indices[k]]++;
      toIndices[place] = i;
      toValues[place] = values[k];
    }
  }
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
