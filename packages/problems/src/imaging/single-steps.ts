import { type Differences, SingleSpace, type SliceBlur } from "@grpda/linalg/internal";
import { type Picture, sampleCount } from "./image.js";
import type { Bracket } from "./model.js";
import { clampInto, type Range, rangeOf } from "./range.js";

/** min ½‖u − b‖² + weight·TV(u); or with a blur A, min ½‖Au − b‖² + weight·TV(u) within a range. */
export interface LeastSquaresModel extends Differences {
  readonly weight: number;
  /** Huber's knee, or 0. */
  readonly smoothing: number;
  /** The blur's block of K is gain·A. */
  readonly blur?: SliceBlur & { readonly gain: number; readonly range: Range };
}

/** Keeps the dual inside its balls, however it is rounded here and when tiles are blended. */
const SAFE_RADIUS = 1 - 2 ** -20;
/** Samples are rounded by this share of their spread. */
const SINGLE_EPSILON = 2 ** -24;

interface Dual {
  /** The field of the gradient, and the part of the blur. */
  readonly y: Float32Array;
  readonly r: Float32Array;
  readonly KTy: Float32Array;
}

/** The iterate of a least-squares model in single precision, and the halves of a golden-ratio step. */
export class SingleSteps {
  readonly space: SingleSpace;
  /** How much Kᵀ stretches a random y, as in (69). */
  readonly typicalGain: number;
  private readonly model: LeastSquaresModel;
  private readonly count: number;
  /** In here a sample is (u − shift) / unit, which is near 1. */
  private readonly unit: number;
  private readonly shift: number;
  private readonly range: Range | undefined;
  private readonly x: Float32Array;
  private readonly z: Float32Array;
  private readonly b: Float32Array;
  /** Ax − b, and Aᵀr. */
  private readonly misfit: Float32Array;
  private readonly ATr: Float32Array;
  /** The accepted dual, and the one on trial. */
  private duals: Dual[];

  static open(picture: Picture, model: LeastSquaresModel): SingleSteps | undefined {
    const request = { ...model, pictures: model.blur ? 9 : 5, fields: 2 };
    const space = SingleSpace.open({ depth: 1, ...picture.grid }, request);
    return space && new SingleSteps(space, picture, model);
  }

  private constructor(space: SingleSpace, { grid, samples }: Picture, model: LeastSquaresModel) {
    const [x, z, b, KTy, triedKTy, misfit, ATr, r, triedR] = space.pictures;
    const [low, high] = rangeOf(samples);
    const spread = model.blur ? Math.max(high, -low) : high - low;
    this.unit = 2 ** Math.ceil(Math.log2(spread || model.weight));
    // Near zero, differences could be so small that their squares are subnormal, which is slow.
    this.shift = model.blur ? 0 : low - this.unit / 4;
    this.range = model.blur && [model.blur.range[0] / this.unit, model.blur.range[1] / this.unit];
    this.space = space;
    this.typicalGain = Math.SQRT2 * Math.max(model.chroma, 1);
    this.model = model;
    this.count = sampleCount(grid);
    [this.x, this.z, this.b, this.misfit, this.ATr] = [x, z, b, misfit, ATr];
    this.duals = [
      { y: space.fields[0], r, KTy },
      { y: space.fields[1], r: triedR, KTy: triedKTy },
    ];
    space.write(b, samples, 1 / this.unit, this.shift);
  }

  startFrom(x: Float64Array, y: Float64Array | undefined): void {
    const { space, unit, model } = this;
    space.write(this.x, x, 1 / unit, this.shift);
    this.z.set(this.x);
    this.takeMisfit();
    if (!y) return;
    const rows = model.axes.length * this.count;
    space.write(this.duals[0].y, y.subarray(0, rows), 1 / unit);
    if (model.blur) space.write(this.duals[0].r, y.subarray(rows), 1 / unit);
    // A step of no length projects y, and takes its product.
    this.trial(0);
    this.accept();
  }

  /** z ← z + share·(x − z), and x ← prox of τg at z − τKᵀy. */
  descend(share: number, tau: number): void {
    const { x, z } = this;
    this.space.descend({ x, z, KTy: this.duals[0].KTy }, share, tau, this.range ?? this.b);
    this.takeMisfit();
  }

  /** Tries y⁺ = prox of σf* at y + σKx, and returns ‖Kᵀy⁺ − Kᵀy‖ / ‖y⁺ − y‖. */
  trial(sigma: number): number {
    const { space, duals, ATr } = this;
    const { weight, smoothing, blur } = this.model;
    let movedInBlur = 0;
    if (blur) {
      const damping = 1 / (1 + sigma * blur.gain ** 2);
      space.combine(duals[1].r, damping, duals[0].r, damping * sigma * blur.gain, this.misfit);
      space.blur(duals[1].r, ATr, "adjoint");
      space.combine(ATr, blur.gain, ATr, 0, ATr);
      movedInBlur = space.squaredDistance(duals[1].r, duals[0].r);
    }
    const radius = (SAFE_RADIUS * weight) / this.unit;
    const reach = radius * (1 + (sigma * smoothing) / weight);
    const [moved, response] = space.ascend(this.x, duals, { sigma, radius, reach }, blur && ATr);
    return moved + movedInBlur === 0 ? 0 : Math.sqrt(response / (moved + movedInBlur));
  }

  accept(): void {
    this.duals = [this.duals[1], this.duals[0]];
  }

  /** The two objectives, as far as single precision can tell them. */
  bracket(): Bracket {
    const { space, x, b, unit, range, misfit } = this;
    const { weight, smoothing, blur } = this.model;
    const [{ y, r, KTy }, spare] = this.duals;
    const penalty = (weight / unit) * space.variation(x, smoothing / unit, spare.y);
    const fit = blur ? space.dot(misfit, misfit) : space.squaredDistance(x, b);
    const bend = smoothing && (smoothing / weight / 2) * space.dot(y, y);
    const dual =
      blur && range
        ? space.leastDot(KTy, range) -
          blur.gain * space.dot(r, b) -
          (blur.gain ** 2 / 2) * space.dot(r, r)
        : space.dot(KTy, b) - space.dot(KTy, KTy) / 2;
    const rounding = SINGLE_EPSILON * weight * unit * this.count;
    return {
      objective: unit ** 2 * (fit / 2 + penalty),
      dual: unit ** 2 * (dual - bend),
      rounding,
    };
  }

  primal(): Float64Array {
    const x = this.space.read(this.x, new Float64Array(this.count), this.unit, this.shift);
    return this.model.blur ? clampInto(x, this.model.blur.range) : x;
  }

  dual(): Float64Array {
    const { space, count, unit } = this;
    const { axes, blur } = this.model;
    const y = new Float64Array((axes.length + (blur ? 1 : 0)) * count);
    if (blur) space.read(this.duals[0].r, y.subarray(axes.length * count), unit);
    return space.read(this.duals[0].y, y, unit);
  }

  private takeMisfit(): void {
    if (!this.model.blur) return;
    this.space.blur(this.x, this.misfit, "forward");
    this.space.combine(this.misfit, 1, this.misfit, -1, this.b);
  }
}
