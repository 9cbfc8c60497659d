import { BOUNDARIES, type Boundary } from "../operators/convolution/boundary.js";
import { fewestPasses, spanOf, type Weights } from "../operators/convolution/choose-filter.js";
import type { Passes } from "../operators/convolution/filters.js";
import type { VolumeGrid } from "../operators/grid.js";
import type { SinglePictureKernels } from "./single-kernels.js";

/** A blur within each slice, and then one through the slices. */
export interface SliceBlur {
  readonly kernel: Weights;
  readonly axial: Float64Array;
  readonly boundary: Boundary;
}

/** `correlateSingles` works on this many entries at a time. */
const GRAIN = 32;

/** As `convolution`, each channel is padded into one long signal, filtered in place, and cropped. */
export class SingleBlur {
  /** The entries of memory that it needs. */
  readonly size: number;
  /** The multiplications for each sample. */
  readonly taps: number;
  private readonly grid: Required<VolumeGrid>;
  private readonly passes: Passes;
  /** Where each row of the picture starts in the padded signal, less `corner`. */
  private readonly rows: Int32Array;
  private readonly corner: number;
  private readonly span: number;
  private readonly filtered: number;
  /** In pairs: a place in the padding, and the place of the sample that stands there. */
  private readonly padding: Int32Array;

  constructor(grid: Required<VolumeGrid>, { kernel, axial, boundary }: SliceBlur) {
    const sides = [grid.width, grid.height, grid.depth];
    const reaches = [kernel[0].length, kernel.length, axial.length].map((taps) => taps - 1);
    const [columns, rows, slices] = sides.map((side, axis) => {
      const before = reaches[axis] >> 1;
      return new Int32Array(side + reaches[axis]).map((_, place) => {
        const source = BOUNDARIES[boundary](place - before, side);
        return source < 0 ? place : source + before;
      });
    });
    const [stride, area] = [columns.length, columns.length * rows.length];
    const padding: number[] = [];
    for (let s = 0, place = 0; s < slices.length; s++) {
      for (let r = 0; r < rows.length; r++) {
        const start = slices[s] * area + rows[r] * stride;
        for (let c = 0; c < stride; c++, place++) {
          if (start + columns[c] !== place) padding.push(place, start + columns[c]);
        }
      }
    }
    const through = Array.from(axial, (weight) => Float64Array.of(weight));
    const all = [
      fewestPasses(kernel, stride),
      ...(axial.length > 1 || axial[0] !== 1 ? [fewestPasses(through, area)] : []),
    ];
    this.grid = grid;
    this.passes = {
      forward: all.flatMap(({ forward }) => forward),
      adjoint: all.flatMap(({ adjoint }) => adjoint),
    };
    this.taps = this.passes.forward.flat().length;
    this.rows = new Int32Array(grid.height * grid.depth).map(
      (_, k) => Math.floor(k / grid.height) * area + (k % grid.height) * stride,
    );
    this.corner = (reaches[2] >> 1) * area + (reaches[1] >> 1) * stride + (reaches[0] >> 1);
    this.span = spanOf(kernel, stride) + reaches[2] * area;
    this.filtered = GRAIN * Math.ceil((slices.length * area) / GRAIN);
    this.padding = Int32Array.from(padding);
    this.size = this.filtered + this.span + 2 * this.taps;
  }

  /** The places are those in `memory` of the signal, the input and the output. */
  apply(
    kernels: SinglePictureKernels,
    memory: Float32Array,
    { signal, from, to, stride }: { signal: number; from: number; to: number; stride: number },
    direction: keyof Passes,
  ): void {
    const { rows, padding, filtered, span } = this;
    const { width, channels } = this.grid;
    const isForward = direction === "forward";
    const [enters, leaves] = isForward
      ? [signal + this.corner, signal]
      : [signal + span, signal + this.corner];
    const table = signal + filtered + span;
    const offsets = new Uint32Array(memory.buffer);
    for (let channel = 0; channel < channels; channel++) {
      memory.fill(0, signal, table);
      for (let k = 0; k < rows.length; k++) {
        const start = from + (k * channels + channel) * stride;
        memory.copyWithin(enters + rows[k], start, start + width);
      }
      for (let k = 0; isForward && k < padding.length; k += 2) {
        memory[signal + padding[k]] = memory[signal + padding[k + 1]];
      }
      for (const taps of this.passes[direction]) {
        for (let k = 0; k < taps.length; k++) {
          memory[table + 2 * k] = taps[k].weight;
          offsets[table + 2 * k + 1] = 4 * taps[k].offset;
        }
        kernels.correlateSingles(
          4 * signal,
          4 * filtered,
          4 * table,
          4 * (table + 2 * taps.length),
        );
      }
      for (let k = 0; !isForward && k < padding.length; k += 2) {
        memory[signal + padding[k + 1]] += memory[signal + padding[k]];
      }
      for (let k = 0; k < rows.length; k++) {
        memory.copyWithin(
          to + (k * channels + channel) * stride,
          leaves + rows[k],
          leaves + rows[k] + width,
        );
      }
    }
  }
}
