import { type BandKernels, COPY } from "../kernels/band-kernels.js";
import { MAX_PARTS } from "../kernels/threads/work-queue.js";
import { Workshop } from "../kernels/threads/workshop.js";
import type { VolumeGrid } from "../operators/grid.js";
import { Band, inCacheLines, type Span } from "./band.js";
import { tapsOf } from "./band-blur.js";
import { isSquare, scaledModel, type VariationModel } from "./plan.js";

/** Above this many multiplications a sample, the FFT blurs faster. */
const MOST_TAPS = 1000;
/** The powers of ten by which a weight may differ from the samples. */
const MOST_DECADES = 12;
/** Iterations that go over the rows together. Each spoils one more of the rows that a band has copied. */
const TOGETHER = 8;
/** Steps wait to be run together, up to this many updates of a sample: some hundredths of a second. */
const MOST_WAITING = 2 ** 25;
/** A band has at least these samples, and these times the rows that it copies, or it is not worth a thread. */
const LEAST_BAND = { samples: 2 ** 15, overlaps: 4 };

/**
 * The sweeps of total variation, on one window of a picture at a time. It holds vectors in kernel
 * memory, and the caller chooses every step. Threads take a band of rows each, and change no bit.
 */
export class Sweeps {
  /** What rounding the samples of this window once would do to the regulariser. */
  rounding = 0;
  private readonly model: VariationModel;
  private readonly workshop: Workshop;
  private bands: Band[] = [];
  /** In kernel memory: the steps of one pass, and a picture and a dual in the layouts of `gradient`. */
  private vectors: Float64Array[] = [];
  private unit = 1;
  /** σ, share and τ of each step that has not been run yet. */
  private waiting: number[] = [];

  /** Undefined without SIMD, or where the kernels cannot take the model or would not gain by it. */
  static of(model: VariationModel, threads?: number): Sweeps | undefined {
    const { chroma, isIsotropic, blur } = model;
    if (chroma !== 1 && !(isIsotropic && isSquare(model))) return undefined;
    if (blur && tapsOf(blur) > MOST_TAPS) return undefined;
    // The dual is about the weight, and is squared in the unit of the samples.
    const ratio = model.weight / scaledModel(model, true).unit;
    if (model.loss !== "squared" && !(Math.abs(Math.log10(ratio)) < MOST_DECADES)) return undefined;
    const workshop = new Workshop(threads);
    return workshop.isOpen() ? new Sweeps(model, workshop) : undefined;
  }

  private constructor(model: VariationModel, workshop: Workshop) {
    this.model = model;
    this.workshop = workshop;
  }

  /** Lays out a window, of which `measure` sums a part. False if there is too little memory. */
  open(window: VolumeGrid, measured: { rows: Span; columns: Span }, isSingle: boolean): boolean {
    const { model, workshop } = this;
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
    const parts = workshop.hire(blur?.boundary === "periodic" ? 1 : Math.floor(room) || 1);
    const border = (k: number): number => Math.round((k * height) / parts);
    const bands = Array.from(
      { length: parts },
      (_, k) => new Band(grid, [border(k), border(k + 1)], overlap, isSingle ? 4 : 8, blur),
    );
    const lengths = [3 * TOGETHER, count, (axes.length + (blur ? 1 : 0)) * count];
    const sizes = [
      ...lengths.map((length) => inCacheLines(8 * length)),
      ...bands.map(({ bytes }) => bytes),
    ];
    const memory = workshop.reserve(sizes.reduce((total, size) => total + size));
    if (!memory) return false;
    const places = sizes.map((_, k) =>
      sizes.slice(0, k).reduce((total, size) => total + size, memory.start),
    );
    const scaled = scaledModel(model, isSingle);
    const shared = { ...scaled, fullHeight: height, picture: places[1], dual: places[2] };
    for (const [k, band] of bands.entries())
      band.settle(memory.buffer, places[3 + k], shared, measured);
    this.bands = bands;
    this.vectors = lengths.map((length, k) => new Float64Array(memory.buffer, places[k], length));
    this.unit = scaled.unit;
    this.rounding = (isSingle ? 2 ** -24 : Number.EPSILON) * model.weight * scaled.unit * count;
    this.waiting = [];
    return true;
  }

  /** Takes what `fill` writes: the data, which come first and are the start too; or x and z; or y. */
  load(what: "data" | "picture" | "dual", fill: (out: Float64Array) => void): void {
    fill(this.vectors[what === "dual" ? 2 : 1]);
    this.inEachBand((kernels, at) => kernels.copyBand(at, COPY[`${what}In`]));
  }

  /** y ← prox of σf* at y + σKx, z ← z + share·(x − z), and x ← prox of τg at z − τKᵀy. */
  step(sigma: number, share: number, tau: number): void {
    const count = this.waiting.push(sigma, share, tau) / 3;
    if (count * this.vectors[1].length > MOST_WAITING) this.catchUp();
  }

  /**
   * For the squared loss: the objective at x, and its distance from the dual objective at y, which
   * is Infinity if y is outside its balls.
   */
  measure(): { objective: number; gap: number } {
    const { bands, unit } = this;
    this.catchUp();
    this.inEachBand((kernels, at) => kernels.measureBand(at));
    const doubles = new Float64Array(this.vectors[0].buffer);
    const [objective, gap] = [0, 1].map((field) =>
      bands.reduce((total, { at }) => total + unit ** 2 * doubles[at / 8 + field], 0),
    );
    return { objective, gap };
  }

  /** The vectors are lent until the next `open`, `load` or `close`. */
  unload(): { x: Float64Array; y: Float64Array } {
    const [, x, y] = this.vectors;
    const { range } = this.model;
    this.catchUp();
    this.inEachBand((kernels, at) => kernels.copyBand(at, COPY.out));
    // The ends of the range were rounded too.
    for (let i = 0; range && i < x.length; i++) {
      if (x[i] < range[0]) x[i] = range[0];
      if (x[i] > range[1]) x[i] = range[1];
    }
    return { x, y };
  }

  close(): void {
    this.workshop.close();
  }

  private catchUp(): void {
    const { bands, waiting } = this;
    const [steps] = this.vectors;
    while (waiting.length > 0) {
      const next = waiting.splice(0, 3 * (this.model.blur ? 1 : TOGETHER));
      steps.set(next);
      this.inEachBand((kernels, at) => kernels.sweepBand(at, steps.byteOffset, next.length / 3));
      for (let k = 1; k < bands.length; k++)
        bands[k - 1].exchange(new Uint8Array(steps.buffer), bands[k]);
    }
  }

  private inEachBand(call: (kernels: BandKernels, at: number) => void): void {
    this.workshop.run(this.bands.length, (kernels, k) => call(kernels, this.bands[k].at));
  }
}
