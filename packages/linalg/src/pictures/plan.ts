import type { Boundary } from "../operators/convolution/boundary.js";
import type { Weights } from "../operators/convolution/choose-filter.js";

/** Whether the gradient is that of a flat picture with square pixels. */
export const isSquare = ({ axes }: VariationModel): boolean =>
  axes.length === 2 && axes[0] === 1 && axes[1] === 1;

/** A blur within each slice, and then one through the slices. */
export interface SliceBlur {
  readonly kernel: Weights;
  readonly axial: Float64Array;
  readonly boundary: Boundary;
}

const LOSSES = ["squared", "l1", "poisson"] as const;

/**
 * min loss(u, b) + weight·TV(u) within a range. With a blur A, the loss is
 * ½‖Au − b‖² + damping/2·‖u − b/mass‖².
 */
export interface VariationModel {
  /** Only the squared loss goes with a blur or a chroma. */
  readonly loss: (typeof LOSSES)[number];
  /** Only the squared loss with no blur may have none. */
  readonly range?: readonly [number, number];
  /** The gradient has a factor for each axis, and one for differences of colour. */
  readonly axes: readonly number[];
  readonly chroma: number;
  /** Positive. */
  readonly weight: number;
  /** Huber's knee, or 0. */
  readonly smoothing: number;
  readonly isIsotropic: boolean;
  /** The least and the greatest sample of b. */
  readonly extremes: readonly [number, number];
  /** The data that are loaded are b times this. */
  readonly white: number;
  readonly blur?: SliceBlur & {
    /** The blur's block of K is gain·A. */
    readonly gain: number;
    readonly mass: number;
    readonly damping: number;
  };
}

/** The doubles of a plan, in the order of the class in assembly/band.ts. */
const REALS = [
  ...["objective", "gap", "scratch"],
  // In a band, a sample is (u − shift) / unit, and weight, smoothing, low and high are in that unit.
  ...["unit", "shift", "white", "across", "down", "through"],
  // A colour is stretched to chroma·(u + grey·Σu).
  ...["chroma", "grey", "weight", "smoothing"],
  // g is pull/2·‖x − brightening·b‖² on [low, high].
  ...["pull", "brightening", "gain", "low", "high"],
] as const;

/** Its whole numbers, which follow. Addresses and distances are in bytes. */
const WHOLES = [
  ...["loss", "isSingle", "isIsotropic", "isBounded", "isStretched", "isSquare"],
  ...["width", "height", "depth", "channels"],
  // Where the band starts in its window, the window's height, and the rows that the band answers for.
  ...["top", "fullHeight", "firstOwn", "endOwn"],
  ...["perChannel", "perRecord", "perRecords", "perRow", "rows", "masks", "picture", "dual"],
  // The blur's, which are 0 without one.
  ...["signal", "echo", "filtered", "span", "corner", "perLine", "perSlice"],
  ...["padding", "endPadding", "passes", "passCount"],
] as const;

/** All that a kernel knows of a band. */
export type Plan = Record<(typeof REALS)[number] | (typeof WHOLES)[number], number>;

export const PLAN_BYTES: number = 8 * REALS.length + 4 * WHOLES.length;

export function writePlan(buffer: ArrayBufferLike, at: number, plan: Partial<Plan>): void {
  new Float64Array(buffer, at).set(REALS.map((name) => plan[name] ?? 0));
  new Uint32Array(buffer, at + 8 * REALS.length).set(WHOLES.map((name) => plan[name] ?? 0));
}

/** The model in a unit near the size of its samples, so that single precision neither overflows nor underflows. */
export function scaledModel(
  model: VariationModel,
  isSingle: boolean,
): Partial<Plan> & Pick<Plan, "unit"> {
  const { extremes, axes, blur, loss, range } = model;
  const [least, most] = extremes;
  const isShifted = isSingle && !blur && loss !== "poisson";
  const size = isShifted ? most - least : Math.max(most, -least);
  const unit = 2 ** Math.ceil(Math.log2(size || model.weight));
  const [low, high] = range ?? [-Infinity, Infinity];
  // Near zero, differences could be so small that their squares are subnormal, which is slow.
  const shift = isShifted ? least - unit / 4 : 0;
  return {
    loss: LOSSES.indexOf(loss),
    isSingle: Number(isSingle),
    isIsotropic: Number(model.isIsotropic),
    isBounded: Number(range !== undefined),
    isStretched: Number(model.chroma !== 1),
    isSquare: Number(isSquare(model)),
    unit,
    white: model.white,
    shift,
    across: axes[0],
    down: axes[1],
    through: axes[2],
    chroma: model.chroma,
    grey: (1 / model.chroma - 1) / 3,
    weight: model.weight / unit,
    smoothing: model.smoothing / unit,
    pull: blur?.damping ?? 1,
    brightening: 1 / (blur?.mass ?? 1),
    gain: blur?.gain,
    low: (low - shift) / unit,
    high: (high - shift) / unit,
  };
}
