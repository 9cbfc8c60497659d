import { gradient, verticalStack } from "@grpda/linalg";
import { VariationSteps } from "@grpda/linalg/internal";
import { type ConvexFunction, conjugate, l1, l21, moreauEnvelope, separableSum } from "@grpda/prox";
import type { Grid } from "./image.js";
import type { Model, Term } from "./model.js";
import { tgvModel } from "./tgv.js";

export type Regularizer = "tv" | "anisotropic" | "huber" | "tgv";

/** A regulariser with all its parameters. */
export interface Prior {
  readonly regularizer: Regularizer;
  readonly weight: number;
  readonly smoothing: number;
  readonly secondOrder: number;
}

/** What ties an image u to the data: g(u), and perhaps a term f(Au). */
export interface Fidelity {
  readonly g: ConvexFunction;
  /** Present if g is ½‖u − center‖². */
  readonly center?: Float64Array;
  readonly data?: Term;
  readonly start: Float64Array;
}

/** @param suited The weight for "tv" on one channel, which is worked out only if it is needed. */
export function priorOf(options: Partial<Prior>, channels: number, suited: () => number): Prior {
  const { regularizer = "tv", smoothing = 0.01, secondOrder = 2 } = options;
  // Each factor keeps the pull on a sample what it is under "tv" on one channel.
  const factor = regularizer === "anisotropic" ? Math.PI / 4 : Math.sqrt(channels);
  return { regularizer, smoothing, secondOrder, weight: options.weight ?? factor * suited() };
}

/** A regulariser of first order, as a function of the gradient. */
export function penaltyOf(
  { regularizer, weight, smoothing }: Prior,
  channels: number,
): ConvexFunction {
  if (regularizer === "anisotropic") return l1(weight);
  const variation = l21(2 * channels, weight);
  return regularizer === "huber" && weight > 0
    ? moreauEnvelope(variation, smoothing / weight)
    : variation;
}

export function regularizedModel(grid: Grid, prior: Prior, fidelity: Fidelity): Model {
  const { regularizer, weight, secondOrder } = prior;
  if (regularizer === "tgv") return tgvModel(grid, weight, secondOrder * weight, fidelity);
  const { g, start, data, center } = fidelity;
  const K = gradient(grid);
  const f = penaltyOf(prior, grid.channels);
  const variation = {
    radius: weight,
    isIsotropic: regularizer !== "anisotropic",
    curvature: regularizer === "huber" ? prior.smoothing / weight : 0,
  };
  const further = data && { K: data.K, fConjugate: conjugate(data.f) };
  const fuse =
    weight > 0
      ? (): VariationSteps => new VariationSteps(grid, variation, { center, further })
      : undefined;
  if (!data) return { K, f, g, start, weight, fuse };
  return {
    K: verticalStack([K, data.K]),
    f: separableSum([f, data.f], [K.rows, data.K.rows]),
    g,
    start,
    weight,
    fuse,
  };
}
