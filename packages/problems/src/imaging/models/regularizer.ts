import { InputError, verticalStack } from "@grpda/linalg";
import type { VariationModel } from "@grpda/linalg/internal";
import { type ConvexFunction, l1, l21, moreauEnvelope, separableSum } from "@grpda/prox";
import type { Grid, Ranged, StoredPicture } from "../image.js";
import {
  checkedList,
  type GradientOptions,
  type ImagingOptions,
  type Regularizer,
} from "../options.js";
import type { Model } from "../solving/model.js";
import { type Differences, differencesOn } from "./differences.js";
import { type Fidelity, tgvModel } from "./tgv.js";

/** A regulariser with all its parameters. */
export interface Prior extends Differences {
  readonly regularizer: Regularizer;
  readonly weight: number;
  readonly smoothing: number;
  readonly secondOrder: number;
}

/** @param suited The weight for "tv" on one channel of a picture, worked out only if it is needed. */
export function priorOf(
  options: ImagingOptions & GradientOptions,
  grid: Grid,
  suited: (chroma: number) => number,
): Prior {
  const { regularizer = "tv", smoothing = 0.01, secondOrder = 2 } = options;
  if (grid.depth && regularizer === "tgv") {
    throw new InputError(
      "regularizer",
      'regularizer "tgv" is for pictures: use "huber" on a stack',
    );
  }
  const axes = axesOf(options.spacing, grid);
  const chroma = grid.channels === 3 ? (options.chroma ?? 1) : 1;
  // Each factor keeps the pull on a sample what it is under "tv" on one channel of a picture.
  const factor = regularizer === "anisotropic" ? Math.PI / 4 : Math.sqrt(grid.channels);
  const weight = options.weight ?? (factor * suited(chroma) * Math.SQRT2) / Math.hypot(...axes);
  return { regularizer, smoothing, secondOrder, axes, chroma, weight };
}

/** A difference is divided by the distance that it spans, in units of the shortest. */
function axesOf(spacing: ArrayLike<number> | undefined, { depth }: Grid): number[] {
  const count = depth ? 3 : 2;
  if (spacing === undefined) return new Array(count).fill(1);
  const expected = `positive distances ${depth ? "across, down and between slices" : "across and down"}`;
  const isValid = (all: number[]) => all.length >= count && all.length <= 3 && Math.min(...all) > 0;
  const sides = checkedList(spacing, "spacing", expected, isValid).slice(0, count);
  return sides.map((side) => Math.min(...sides) / side);
}

/** A regulariser of first order, as a function of the gradient. */
export function penaltyOf(
  { regularizer, weight, smoothing, axes }: Prior,
  channels: number,
): ConvexFunction {
  if (regularizer === "anisotropic") return l1(weight);
  const variation = l21(axes.length * channels, weight);
  return regularizer === "huber" && weight > 0
    ? moreauEnvelope(variation, smoothing / weight)
    : variation;
}

/** The model as the sweeps take it. They cannot take TGV. */
export function variationModel(
  { regularizer, smoothing, ...prior }: Prior,
  { range: extremes, white = 1 }: Ranged<StoredPicture>,
  data: Pick<VariationModel, "loss" | "range" | "blur">,
): VariationModel | undefined {
  if (prior.weight === 0 || regularizer === "tgv") return undefined;
  const isIsotropic = regularizer !== "anisotropic";
  const knee = regularizer === "huber" ? smoothing : 0;
  return { ...prior, ...data, smoothing: knee, isIsotropic, extremes, white };
}

export function regularizedModel(grid: Grid, prior: Prior, fidelity: Fidelity): Model {
  const { regularizer, weight, secondOrder } = prior;
  const K = differencesOn(grid, prior);
  if (regularizer === "tgv") return tgvModel(grid, K, [weight, secondOrder * weight], fidelity);
  const { g, start, data } = fidelity;
  const f = penaltyOf(prior, grid.channels);
  if (!data) return { K, f, g, start, weight };
  const terms = separableSum([f, data.f], [K.rows, data.K.rows]);
  return { K: verticalStack([K, data.K]), f: terms, g, start, weight };
}
