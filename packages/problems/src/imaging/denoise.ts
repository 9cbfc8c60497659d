import { DEFAULT_TOLERANCE } from "@grpda/core/internal";
import { sum } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";
import { type ImageLike, type Picture, toPicture } from "./image.js";
import { checkLoss, type ImageLoss, LOSSES } from "./losses.js";
import { type Preset, solveModel } from "./model.js";
import { noiseOf } from "./noise.js";
import {
  checkOptions,
  type ImagingOptions,
  type ImagingResult,
  priorOf,
  resultOf,
  warmStart,
} from "./options.js";
import { confined, rangeOf } from "./range.js";
import { type Prior, regularizedModel } from "./regularizer.js";
import { balancedSteps, roughnessOf } from "./steps.js";

export interface DenoiseOptions extends ImagingOptions {
  /** Default "squared". */
  readonly loss?: ImageLoss;
}

/**
 * Removes noise from a picture or a signal: min loss(u, image) + weight·TV(u), by default with
 * ½‖u − image‖² and isotropic total variation, in which the channels share their edges.
 *
 * @example
 * denoise([0, 1, 0, 1], { weight: 0.1 }).image.data; // 0.1, 0.8, 0.2, 0.9
 */
export function denoise(image: ImageLike, options: DenoiseOptions = {}): ImagingResult {
  const solver = checkOptions(options, ["loss"]);
  const picture = toPicture(image);
  const { grid, samples } = picture;
  const { loss = "squared" } = options;
  checkLoss(loss, samples);
  const prior = priorOf(options, grid.channels, () => suitedWeight(picture, loss));
  const start = warmStart(options, picture) ?? samples;
  const model = regularizedModel(grid, prior, {
    g: dataTerm(samples, loss, prior),
    start,
    ...(loss === "squared" && { center: samples }),
  });
  return resultOf(picture, prior, solveModel(model, solver, stepsFor(picture, loss, prior)));
}

function dataTerm(samples: Float64Array, loss: ImageLoss, { regularizer }: Prior): ConvexFunction {
  const { against, maximiser } = LOSSES[loss];
  const term = against(samples, 1);
  if (loss === "squared" || regularizer === "tgv") return term;
  // The maximum principle: clipping u to the data's range raises neither the loss nor a difference.
  return confined(term, rangeOf(samples), (slope, i) => maximiser(slope, samples[i]));
}

/** Near the mean m of the counts, the Poisson loss is the squared loss over m. */
function unitOf({ samples }: Picture, loss: ImageLoss): number {
  return (loss === "poisson" && sum(samples) / samples.length) || 1;
}

function suitedWeight(picture: Picture, loss: ImageLoss): number {
  if (loss === "l1") return 0.6;
  return (0.7 * noiseOf(picture)) / unitOf(picture, loss);
}

function stepsFor(picture: Picture, loss: ImageLoss, { regularizer, weight }: Prior): Preset {
  if (loss === "squared" && regularizer !== "tgv") {
    // Algorithm 4.1 only ever raises β, so it starts low. Here β has no units.
    return { method: "agrpda-l", beta: 0.1, tolerance: DEFAULT_TOLERANCE };
  }
  const pull = loss === "l1" ? Infinity : weight * unitOf(picture, loss);
  const distance = Math.min(pull, roughnessOf(picture));
  return balancedSteps(weight, regularizer === "tgv" ? distance / 3 : distance, loss !== "squared");
}
