import { DEFAULT_TOLERANCE } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { roughnessOf } from "./defaults/statistics.js";
import { denoisingWeight, unitOf } from "./defaults/weights.js";
import { type ImageLike, toStored } from "./image.js";
import { normOf } from "./models/differences.js";
import { checkLoss, type ImageLoss, LOSSES } from "./models/losses.js";
import { clampInto, confined } from "./models/range.js";
import { priorOf, regularizedModel, variationModel } from "./models/regularizer.js";
import {
  beginTask,
  type GradientOptions,
  type ImagingOptions,
  type TileOptions,
  warmStart,
} from "./options.js";
import { type ImagingResult, resultOf } from "./result.js";
import type { LocalProblem } from "./solving/local-problem.js";
import { balancedSteps, type Preset } from "./solving/model.js";
import { solveInTiles } from "./solving/tiles.js";
import { layoutOf } from "./solving/windows.js";
import { HEAVINESS, STEPS, SWEEPS } from "./tuning.js";

export interface DenoiseOptions extends ImagingOptions, GradientOptions, TileOptions {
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
  const { loss = "squared", regularizer, accelerate = true } = options ?? {};
  const isFirstOrder = regularizer !== "tgv";
  const isStronglyConvex = loss === "squared" && isFirstOrder;
  const tolerance = isStronglyConvex ? DEFAULT_TOLERANCE : undefined;
  const task = beginTask(options, ["loss", "tile", "chroma", "spacing"], tolerance);
  const picture = toStored(image);
  const { grid } = picture;
  checkLoss(loss, picture);
  const prior = priorOf(options, grid, (chroma) => denoisingWeight(picture, loss, chroma));
  const { weight } = prior;
  if (prior.chroma !== 1 && loss !== "squared") {
    throw new InputError("chroma", 'chroma applies only to the loss "squared"');
  }
  // The maximum principle: clipping u to the data's range raises neither the loss nor a difference.
  const range = loss !== "squared" && isFirstOrder ? picture.range : undefined;
  const roughness = roughnessOf(picture);
  const pull = weight * unitOf(picture, loss);
  // About the width of the patches that the weight flattens.
  const heaviness = pull / (loss === "l1" ? 1 : roughness) / Math.sqrt(grid.channels);
  // How far a sample moves: no further than to its neighbours, or than the weight can pull it.
  const distance = Math.min(roughness, loss === "l1" ? Infinity : pull);
  const preset: Preset =
    isStronglyConvex && accelerate
      ? { method: "agrpda-l", beta: STEPS.firstBeta, restart: heaviness > HEAVINESS.restarts }
      : balancedSteps(weight, isFirstOrder ? distance : distance / 3);
  const isSwept =
    loss === "squared"
      ? heaviness < HEAVINESS.mostSwept
      : heaviness < HEAVINESS.restarts && task.options.tolerance >= SWEEPS.finestWithoutRestarts;
  const swept = isSwept ? variationModel(prior, picture, { loss, range }) : undefined;
  const { against, maximiser } = LOSSES[loss];
  const problem: LocalProblem = {
    picture,
    reach: isFirstOrder ? Math.sign(weight) : Infinity,
    margin: weight && (loss === "squared" ? Math.min(Math.ceil(8 + 4 * heaviness), 32) : 16),
    dualLayout: layoutOf(grid, prior.axes.length),
    start: warmStart(options, picture),
    preset,
    swept: swept && { ...swept, norm: normOf(grid, prior) },
    startOn: (part, start) => (start && range ? clampInto(start, range) : (start ?? part.samples)),
    modelOn({ grid: part, samples }, start) {
      const term = against(samples, 1);
      const g = range ? confined(term, range, (slope, i) => maximiser(slope, samples[i])) : term;
      return regularizedModel(part, prior, { g, start });
    },
  };
  return resultOf(picture, prior, solveInTiles(problem, task, options.tile));
}
