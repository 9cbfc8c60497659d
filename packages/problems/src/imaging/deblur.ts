import { type Boundary, InputError } from "@grpda/linalg";
import { sum } from "@grpda/linalg/internal";
import { box } from "@grpda/prox";
import { type BlurOptions, blurOf, blurOn, massOf, totalOf } from "./blur.js";
import { type ImageLike, isImageData, toPicture } from "./image.js";
import type { LocalProblem } from "./local-problem.js";
import { checkLoss, type ImageLoss, LOSSES } from "./losses.js";
import {
  checkOptions,
  type GradientOptions,
  type ImagingOptions,
  type TileOptions,
  warmStart,
} from "./options.js";
import { checkRange, clampInto, type Range, rangeOf } from "./range.js";
import { leastSquaresWith, priorOf, regularizedModel } from "./regularizer.js";
import { type ImagingResult, resultOf } from "./result.js";
import { balancedSteps, DETAIL, GRADIENT_NORM } from "./steps.js";
import { solveInTiles } from "./tiles.js";
import { deblurringWeight } from "./weights.js";
import { layoutOf } from "./windows.js";

export interface DeblurOptions extends ImagingOptions, BlurOptions, GradientOptions, TileOptions {
  /** What the blur saw beyond the edge. Default "reflect". */
  readonly boundary?: Boundary;
  /** Default "squared". */
  readonly loss?: ImageLoss;
  /** Where the samples of the sharp image lie. Default [0, 1]. */
  readonly range?: Range;
}

/**
 * Undoes a known blur A: min loss(Au, image) + weight·TV(u), over u within `range`.
 *
 * @example
 * const { image } = deblur(blurred, { sigma: 2 });
 */
export function deblur(image: ImageLike, options: DeblurOptions): ImagingResult {
  const given = options ?? {};
  const solver = checkOptions(given, [
    "sigma",
    "sigmas",
    "kernel",
    "boundary",
    "loss",
    "range",
    "tile",
    "chroma",
    "spacing",
  ]);
  // A range such as [0, 255] says that bytes are to keep their values.
  const keepsBytes = given.range?.[1] !== undefined && given.range[1] > 2 && !isImageData(image);
  const picture = toPicture(image, "image", keepsBytes ? { white: 1 } : {});
  const { grid, samples } = picture;
  const { loss = "squared", range = [0, 1], tile } = given;
  checkLoss(loss, samples);
  checkRange(range);
  const blur = blurOf(given, grid);
  const mass = massOf(blur);
  const mean = sum(samples) / samples.length;
  const [low, high] = rangeOf(samples);
  checkBrightness(mean / mass, range);

  const spread = high - low || range[1] - range[0];
  const prior = priorOf(given, grid, (chroma) =>
    deblurringWeight(picture, blur, loss, chroma, spread),
  );
  const gain = GRADIENT_NORM / totalOf(blur, Math.abs);
  const isLocal = prior.regularizer !== "tgv" && blur.boundary !== "periodic";
  const problem: LocalProblem = {
    picture,
    reach: isLocal ? Math.max(blur.kernel.length >> 1, blur.kernel[0].length >> 1, 1) : Infinity,
    dualLayout: [...layoutOf(grid, prior.axes.length), ...layoutOf(grid)],
    start: warmStart(given, picture),
    preset: balancedSteps(prior.weight, (DETAIL * spread) / mass, loss !== "squared"),
    leastSquares:
      loss === "squared" ? leastSquaresWith(prior, { ...blur, gain, range }) : undefined,
    startOn: (part, start) =>
      clampInto(start?.slice() ?? part.samples.map((sample) => sample / mass), range),
    modelOn: (part, start) =>
      regularizedModel(part.grid, prior, {
        g: box(...range),
        data: { K: blurOn(part.grid, blur, gain), f: LOSSES[loss].against(part.samples, gain) },
        start,
      }),
  };
  return resultOf(picture, prior, solveInTiles(problem, solver, tile));
}

/** Data on another scale, such as 0 to 255, would be clipped flat and then certified. */
function checkBrightness(mean: number, [low, high]: Range): void {
  const allowance = 0.05 * (high - low);
  if (mean >= low - allowance && mean <= high + allowance) return;
  const found = `the sharp image would have the mean ${mean}`;
  throw new InputError(
    "range",
    `range is [${low}, ${high}], but ${found}: give the range of the samples`,
  );
}
