import { DEFAULT_TOLERANCE } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import type { ConvexFunction } from "@grpda/prox";
import { normOf } from "./differences.js";
import { type ImageLike, type Picture, toPicture } from "./image.js";
import type { LocalProblem } from "./local-problem.js";
import { checkLoss, type ImageLoss, LOSSES } from "./losses.js";
import type { Preset } from "./model.js";
import {
  checkOptions,
  type GradientOptions,
  type ImagingOptions,
  type TileOptions,
  warmStart,
} from "./options.js";
import { clampInto, confined, type Range } from "./range.js";
import { type Prior, priorOf, regularizedModel, variationModel } from "./regularizer.js";
import { type ImagingResult, resultOf } from "./result.js";
import { balancedSteps, roughnessOf } from "./steps.js";
import { solveInTiles } from "./tiles.js";
import { denoisingWeight, unitOf } from "./weights.js";
import { layoutOf } from "./windows.js";

export interface DenoiseOptions extends ImagingOptions, GradientOptions, TileOptions {
  /** Default "squared". */
  readonly loss?: ImageLoss;
}

/** At this many times the differences, a weight flattens wide regions, and restarts begin to pay. */
const HEAVY = 10;
/** At this many times it flattens nearly all, and only the steps that core adapts get there in good time. */
const OVERWHELMING = 500;

/**
 * Removes noise from a picture or a signal: min loss(u, image) + weight·TV(u), by default with
 * ½‖u − image‖² and isotropic total variation, in which the channels share their edges.
 *
 * @example
 * denoise([0, 1, 0, 1], { weight: 0.1 }).image.data; // 0.1, 0.8, 0.2, 0.9
 */
export function denoise(image: ImageLike, options: DenoiseOptions = {}): ImagingResult {
  const solver = checkOptions(options, ["loss", "tile", "chroma", "spacing"]);
  const picture = toPicture(image);
  const { grid, samples } = picture;
  const { loss = "squared" } = options;
  checkLoss(loss, samples);
  const prior = priorOf(options, grid, (chroma) => denoisingWeight(picture, loss, chroma));
  if (prior.chroma !== 1 && loss !== "squared") {
    throw new InputError("chroma", 'chroma applies only to the loss "squared"');
  }
  const isFirstOrder = prior.regularizer !== "tgv";
  // The maximum principle: clipping u to the data's range raises neither the loss nor a difference.
  const range = loss !== "squared" && isFirstOrder ? picture.range : undefined;
  const roughness = roughnessOf(picture);
  // About the width of the patches that the weight flattens.
  const heaviness = prior.weight / roughness / Math.sqrt(grid.channels);
  const isSwept = loss === "squared" && heaviness < OVERWHELMING;
  const swept = isSwept ? variationModel(prior, { extremes: picture.range }) : undefined;
  const problem: LocalProblem = {
    picture,
    reach: isFirstOrder ? Math.sign(prior.weight) : Infinity,
    margin: prior.weight && (loss === "squared" ? Math.min(Math.ceil(8 + 4 * heaviness), 32) : 16),
    dualLayout: layoutOf(grid, prior.axes.length),
    start: warmStart(options, picture),
    preset: stepsFor(picture, loss, prior, roughness, options.accelerate ?? true),
    swept: swept && { ...swept, norm: normOf(grid, prior) },
    startOn: (part, start = part.samples) => (range ? clampInto(start.slice(), range) : start),
    modelOn: (part, start) =>
      regularizedModel(part.grid, prior, {
        g: dataTerm(part.samples, loss, range),
        start,
      }),
  };
  return resultOf(picture, prior, solveInTiles(problem, solver, options.tile));
}

function dataTerm(
  samples: Float64Array,
  loss: ImageLoss,
  range: Range | undefined,
): ConvexFunction {
  const { against, maximiser } = LOSSES[loss];
  const term = against(samples, 1);
  return range ? confined(term, range, (slope, i) => maximiser(slope, samples[i])) : term;
}

function stepsFor(
  picture: Picture,
  loss: ImageLoss,
  { regularizer, weight }: Prior,
  roughness: number,
  accelerate: boolean,
): Preset {
  const isStronglyConvex = loss === "squared" && regularizer !== "tgv";
  if (isStronglyConvex && accelerate) {
    const restart = weight > HEAVY * roughness * Math.sqrt(picture.grid.channels);
    // Algorithm 4.1 only ever raises β, so it starts low. Here β has no units.
    return { method: "agrpda-l", beta: 0.2, restart, tolerance: DEFAULT_TOLERANCE };
  }
  const pull = loss === "l1" ? Infinity : weight * unitOf(picture, loss);
  const distance = Math.min(pull, roughness);
  const steps = balancedSteps(weight, regularizer === "tgv" ? distance / 3 : distance, true);
  return isStronglyConvex ? { ...steps, tolerance: DEFAULT_TOLERANCE } : steps;
}
