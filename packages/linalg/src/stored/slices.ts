import { type Block, even } from "../kernels/block.js";
import type { Compressed } from "./compressed.js";

/** A line with this many entries fills a slice by itself, with little padding. */
const LONG_LINE = 48;

/**
 * Where the lines of a matrix lie in a block, in the sliced form of `SlicedKernels`. Short lines go
 * four abreast, which spares them most of the branches and lane sums of compressed rows.
 * Any order of lines is right; from the longest to the shortest needs the least padding.
 */
export class Slices {
  /** The first address after the matrix. */
  readonly end: number;
  private readonly longLines: number;
  private readonly count: number;
  private readonly values: number;
  private readonly offsets: number;
  private readonly widths: number;

  constructor({ starts }: Compressed, start: number) {
    const lines = starts.length - 1;
    let long = 0;
    while (long < lines && starts[long + 1] - starts[long] >= LONG_LINE) long++;
    this.longLines = long;
    this.count = long + Math.ceil((lines - long) / 4);
    let entries = 0;
    for (let s = 0; s < this.count; s++) entries += 4 * this.widthOf(s, starts);
    this.values = start;
    this.offsets = start + entries;
    this.widths = this.offsets + entries / 2;
    this.end = even(this.widths + Math.ceil(this.count / 2));
  }

  /** Writes the matrix that was given to the constructor. */
  fill(block: Block, { starts, indices, values }: Compressed): void {
    const entries = this.offsets - this.values;
    const toValues = block.doubles(this.values, entries);
    const toOffsets = block.integers(this.offsets, entries);
    const widths = block.integers(this.widths, this.count);
    for (let s = 0, line = 0, start = 0; s < this.count; s++) {
      const stride = s < this.longLines ? 1 : 4;
      for (let lane = 0; lane < stride && line < starts.length - 1; lane++, line++) {
        for (let k = starts[line], to = start + lane; k < starts[line + 1]; k++, to += stride) {
          toValues[to] = values[k];
          toOffsets[to] = 8 * indices[k];
        }
      }
      widths[s] = this.widthOf(s, starts);
      start += 4 * widths[s];
    }
  }

  /** out ← Ax or |A|x, at offsets in the block. It may write three zeros beyond the last line. */
  multiply(block: Block, x: number, out: number, dropsSigns: boolean = false): void {
    const at = block.address();
    const { widths, offsets, values, longLines, count } = this;
    const { kernels } = block.heap;
    kernels.dotSlices(
      at + widths,
      at + offsets,
      at + values,
      longLines,
      count,
      at + x,
      at + out,
      dropsSigns,
    );
  }

  private widthOf(slice: number, starts: Int32Array): number {
    if (slice < this.longLines) return Math.ceil((starts[slice + 1] - starts[slice]) / 4);
    const first = this.longLines + 4 * (slice - this.longLines);
    let width = 0;
    for (let i = first; i < first + 4 && i < starts.length - 1; i++) {
      width = Math.max(width, starts[i + 1] - starts[i]);
    }
    return width;
  }
}
