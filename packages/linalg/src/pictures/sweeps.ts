import { COPY } from "../kernels/band-kernels.js";
import { MAX_PARTS } from "../kernels/threads/work-queue.js";
import type { Workshop } from "../kernels/threads/workshop.js";
import type { VolumeGrid } from "../operators/grid.js";
import { Band, inCacheLines, type Span } from "./band.js";
import { tapsOf } from "./band-blur.js";
import { isSquare, scaledModel, type VariationModel } from "./plan.js";

/** One iteration: the dual step, the share of x in the new z, and the primal step. */
export type SweepStep = readonly [sigma: number, share: number, tau: number];

interface Request {
  readonly workshop: Workshop;
  readonly isSingle: boolean;
  /** The part of the window that sums run over. By default all. */
  readonly measured?: { readonly rows: Span; readonly columns: Span };
}

/** Above this many multiplications a sample, the FFT blurs faster. */
const MOST_TAPS = 1000;
/** Iterations that go over the rows together. Each spoils one more of the rows that a band has copied. */
const TOGETHER = 8;
/** A band has at least these samples, and these times the rows that it copies, or it is not worth a thread. */
const LEAST_BAND = { samples: 2 ** 15, overlaps: 4 };

/**
 * A window of a picture in kernel memory, with the sweeps of total variation on it. It knows no
 * rule for the steps. Threads take a band of rows each, and change no bit of the iterates.
 */
export class Sweeps {
  /** What `unload` fills, in the layouts of `gradient`. They last until the workshop is used again. */
  readonly picture: Float64Array;
  readonly dual: Float64Array;
  /** A power of two near the size of the samples, to which they are rounded. */
  readonly unit: number;
  private readonly range: readonly [number, number] | undefined;
  private readonly workshop: Workshop;
  private readonly bands: Band[];
  private readonly steps: Float64Array;
  private readonly together: number;

  /** Whether the kernels can take the model, and gain by it. */
  static suit(model: VariationModel): boolean {
    const { chroma, isIsotropic, blur } = model;
    return (
      (chroma === 1 || (isIsotropic && isSquare(model))) && (!blur || tapsOf(blur) <= MOST_TAPS)
    );
  }

  /** Undefined where there is no SIMD, or too little memory. */
  static open(window: VolumeGrid, model: VariationModel, request: Request): Sweeps | undefined {
    const grid = { height: 1, depth: 1, channels: 1, ...window };
    const { width, height, depth, channels } = grid;
    const { blur, axes } = model;
    const count = width * height * depth * channels;
    const overlap = blur ? blur.kernel.length + 1 : TOGETHER;
    const room = Math.min(
      count / LEAST_BAND.samples,
      height / (LEAST_BAND.overlaps * overlap),
      MAX_PARTS,
    );
    const parts = request.workshop.hire(blur?.boundary === "periodic" ? 1 : Math.floor(room) || 1);
    const border = (k: number): number => Math.round((k * height) / parts);
    const bands = Array.from(
      { length: parts },
      (_, k) => new Band(grid, [border(k), border(k + 1)], overlap, request.isSingle ? 4 : 8, blur),
    );
    const lengths = [3 * TOGETHER, count, (axes.length + (blur ? 1 : 0)) * count];
    const sizes = [
      ...lengths.map((length) => inCacheLines(8 * length)),
      ...bands.map(({ bytes }) => bytes),
    ];
    const memory = request.workshop.reserve(sizes.reduce((total, size) => total + size));
    if (!memory) return undefined;
    const places = sizes.map((_, k) =>
      sizes.slice(0, k).reduce((total, size) => total + size, memory.start),
    );
    const scaled = scaledModel(model, request.isSingle);
    const shared = { ...scaled, fullHeight: height, picture: places[1], dual: places[2] };
    const { measured = { rows: [0, height], columns: [0, width] } } = request;
    for (const [k, band] of bands.entries())
      band.settle(memory.buffer, places[3 + k], shared, measured);
    const vectors = lengths.map((length, k) => new Float64Array(memory.buffer, places[k], length));
    return new Sweeps(request.workshop, bands, vectors, model, scaled.unit);
  }

  private constructor(
    workshop: Workshop,
    bands: Band[],
    vectors: Float64Array[],
    { blur }: VariationModel,
    unit: number,
  ) {
    [this.steps, this.picture, this.dual] = vectors;
    this.workshop = workshop;
    this.bands = bands;
    this.together = blur ? 1 : TOGETHER;
    this.range = blur?.range;
    this.unit = unit;
  }

  /** Takes what `fill` writes: the data, which come first and are the start too; or x and z; or y. */
  load(what: "data" | "picture" | "dual", fill: (out: Float64Array) => void): void {
    fill(what === "dual" ? this.dual : this.picture);
    const { bands } = this;
    this.workshop.run(bands.length, (kernels, k) =>
      kernels.copyBand(bands[k].at, COPY[`${what}In`]),
    );
  }

  unload(): void {
    const { bands, picture, range } = this;
    this.workshop.run(bands.length, (kernels, k) => kernels.copyBand(bands[k].at, COPY.out));
    // The ends of the range were rounded too.
    for (let i = 0; range && i < picture.length; i++) {
      if (picture[i] < range[0]) picture[i] = range[0];
      if (picture[i] > range[1]) picture[i] = range[1];
    }
  }

  /** For each step: y ← prox of σf* at y + σKx, z ← z + share·(x − z), and x ← prox of τg at z − τKᵀy. */
  run(steps: readonly SweepStep[]): void {
    const { bands, together } = this;
    const bytes = new Uint8Array(this.steps.buffer);
    for (let first = 0; first < steps.length; first += together) {
      const next = steps.slice(first, first + together);
      this.steps.set(next.flat());
      this.workshop.run(bands.length, (kernels, k) =>
        kernels.sweepBand(bands[k].at, this.steps.byteOffset, next.length),
      );
      for (let k = 1; k < bands.length; k++) bands[k - 1].exchange(bytes, bands[k]);
    }
  }

  /** The objective at x, and its distance from the dual objective at y. That is Infinity if y is outside its balls. */
  measure(): { objective: number; gap: number } {
    const { bands, unit } = this;
    this.workshop.run(bands.length, (kernels, k) => kernels.measureBand(bands[k].at));
    const doubles = new Float64Array(this.steps.buffer);
    const [objective, gap] = [0, 1].map((field) =>
      bands.reduce((total, { at }) => total + unit ** 2 * doubles[at / 8 + field], 0),
    );
    return { objective, gap };
  }
}
