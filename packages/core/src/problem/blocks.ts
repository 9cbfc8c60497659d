import type { ConvexFunction } from "@grpda/prox";

/** The runs of coordinates that a function ties together, and that must therefore share a step. */
export interface Blocks {
  /** Where each block of more than one coordinate starts, and where it ends. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The prox with steps that are equal within each block. */
  prox(v: Float64Array, steps: Float64Array, out: Float64Array): void;
}

export function blocksOf(h: ConvexFunction, length: number): Blocks {
  const { blockProx, separableProx } = h;
  const widths = separableProx ? [] : (blockProx?.widths(length) ?? [length]);
  const [starts, ends]: number[][] = [[], []];
  let start = 0;
  for (const width of widths) {
    if (width > 1) {
      starts.push(start);
      ends.push(start + width);
    }
    start += width;
  }
  return {
    starts: Int32Array.from(starts),
    ends: Int32Array.from(ends),
    prox:
      separableProx?.bind(h) ??
      blockProx?.prox.bind(blockProx) ??
      ((v, steps, out): void => h.prox(v, steps[0], out)),
  };
}

/** Gives each coordinate the mean of its block. */
export function averageInBlocks({ starts, ends }: Blocks, v: Float64Array): Float64Array {
  for (let b = 0; b < starts.length; b++) {
    let total = 0;
    for (let j = starts[b]; j < ends[b]; j++) total += v[j];
    const mean = total / (ends[b] - starts[b]);
    for (let j = starts[b]; j < ends[b]; j++) v[j] = mean;
  }
  return v;
}

/** Gives each coordinate the largest value of its block. */
export function largestInBlocks({ starts, ends }: Blocks, v: Float64Array): Float64Array {
  for (let b = 0; b < starts.length; b++) {
    let most = -Infinity;
    for (let j = starts[b]; j < ends[b]; j++) most = Math.max(most, v[j]);
    for (let j = starts[b]; j < ends[b]; j++) v[j] = most;
  }
  return v;
}
