import { BOUNDARIES } from "../operators/convolution/boundary.js";
import { fewestPasses, spanOf } from "../operators/convolution/choose-filter.js";
import type { Taps } from "../operators/convolution/filters.js";
import type { VolumeGrid } from "../operators/grid.js";
import type { Plan, SliceBlur } from "./plan.js";

/** `correlate` works on this many bytes at a time. */
const GRAIN = 96;

/** The tables by which a band is blurred. As in `convolution`, a channel is padded into one long signal. */
export class BandBlur {
  /** The memory that it needs. */
  readonly bytes: number;
  private readonly entry: number;
  /** Those of the product, and then those of its adjoint. */
  private readonly passes: Taps[];
  /** In pairs: a place in the padding, and the place of the sample that stands there. */
  private readonly padding: number[] = [];
  private readonly distances: Pick<Plan, "filtered" | "span" | "corner" | "perLine" | "perSlice">;

  /** @param entry The bytes of a sample. */
  constructor(grid: Required<VolumeGrid>, blur: SliceBlur, entry: number) {
    const { kernel, axial, boundary } = blur;
    const sides = [grid.width, grid.height, grid.depth];
    const reaches = [kernel[0].length, kernel.length, axial.length].map((taps) => taps - 1);
    const [columns, rows, slices] = sides.map((side, axis) => {
      const before = reaches[axis] >> 1;
      return Array.from({ length: side + reaches[axis] }, (_, place) => {
        const source = BOUNDARIES[boundary](place - before, side);
        return source < 0 ? Number.NaN : source + before;
      });
    });
    const [stride, area] = [columns.length, columns.length * rows.length];
    const filtered = GRAIN * Math.ceil((entry * slices.length * area) / GRAIN);
    const span = entry * (spanOf(kernel, stride) + reaches[2] * area);
    // The last row's last vector may reach past the signal. After that comes a zero.
    const zero = filtered + span + 16;
    const border = columns.flatMap((source, c) => (source === c ? [] : [c]));
    for (let s = 0, start = 0; s < slices.length; s++) {
      for (let r = 0; r < rows.length; r++, start += stride) {
        const from = slices[s] * area + rows[r] * stride;
        for (const c of from === start ? border : columns.keys()) {
          const source = entry * (from + columns[c]);
          this.padding.push(entry * (start + c), source >= 0 ? source : zero);
        }
      }
    }
    const passes = passesOf(blur, stride, area);
    const corner = (reaches[2] >> 1) * area + (reaches[1] >> 1) * stride + (reaches[0] >> 1);
    this.entry = entry;
    this.passes = [
      ...passes.flatMap(({ forward }) => forward),
      ...passes.flatMap(({ adjoint }) => adjoint),
    ];
    this.distances = {
      filtered,
      span,
      corner: entry * corner,
      perLine: entry * stride,
      perSlice: entry * area,
    };
    this.bytes =
      2 * this.signalBytes +
      16 * (this.passes.flat().length + this.passes.length) +
      4 * this.padding.length;
  }

  /** Writes the tables into zeroed memory, and returns the blur's part of the plan. */
  write(buffer: ArrayBufferLike, signal: number): Partial<Plan> {
    const [words, doubles, singles] = [
      new Uint32Array(buffer),
      new Float64Array(buffer),
      new Float32Array(buffer),
    ];
    const passes = signal + 2 * this.signalBytes;
    let at = passes + 16 * this.passes.length;
    // A pass runs up to the start of the next. A tap is a weight and, 8 bytes on, an offset.
    for (const [k, taps] of this.passes.entries()) {
      words[passes / 4 + k] = at;
      for (const { weight, offset } of taps) {
        (this.entry === 4 ? singles : doubles)[at / this.entry] = weight;
        words[at / 4 + 2] = offset;
        at += 16;
      }
    }
    words[passes / 4 + this.passes.length] = at;
    words.set(this.padding, at / 4);
    return {
      ...this.distances,
      signal,
      echo: signal + this.signalBytes,
      passes,
      passCount: this.passes.length / 2,
      padding: at,
      endPadding: at + 4 * this.padding.length,
    };
  }

  private get signalBytes(): number {
    return 64 * Math.ceil((this.distances.filtered + this.distances.span + 32) / 64);
  }
}

function passesOf(
  { kernel, axial }: SliceBlur,
  stride: number,
  area: number,
): ReturnType<typeof fewestPasses>[] {
  const through = Array.from(axial, (weight) => Float64Array.of(weight));
  return [fewestPasses(kernel, stride), ...(axial.length > 1 ? [fewestPasses(through, area)] : [])];
}

/** The multiplications that the blur takes for each sample. */
export function tapsOf(blur: SliceBlur): number {
  return passesOf(blur, 0, 0).flatMap(({ forward }) => forward.flat()).length;
}
