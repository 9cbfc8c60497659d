import { type Boundary, convolution, InputError } from "@grpda/linalg";
import { sum } from "@grpda/linalg/internal";
import { box } from "@grpda/prox";
import { type BlurOptions, kernelOf, massOf } from "./blur.js";
import { type ImageLike, toPicture } from "./image.js";
import type { LocalProblem } from "./local-problem.js";
import { checkLoss, type ImageLoss, LOSSES } from "./losses.js";
import { noiseOf } from "./noise.js";
import { checkOptions, type ImagingOptions, type TileOptions, warmStart } from "./options.js";
import { checkRange, clampInto, type Range, rangeOf } from "./range.js";
import { priorOf, regularizedModel } from "./regularizer.js";
import { type ImagingResult, resultOf } from "./result.js";
import { balancedSteps, DETAIL, GRADIENT_NORM } from "./steps.js";
import { solveInTiles } from "./tiles.js";

export interface DeblurOptions extends ImagingOptions, BlurOptions, TileOptions {
  /** What the blur saw beyond the edge. Default "reflect". */
  readonly boundary?: Boundary;
  /** Default "squared". */
  readonly loss?: ImageLoss;
  /** Where the samples of the sharp image lie. Default [0, 1]. */
  readonly range?: Range;
}

/** Even a clean picture has been rounded to 8 bits. */
const LEAST_NOISE = 1 / 255 / Math.sqrt(12);

/**
 * Undoes a known blur A: min loss(Au, image) + weight·TV(u), over u within `range`.
 *
 * @example
 * const { image } = deblur(blurred, { sigma: 2 });
 */
export function deblur(image: ImageLike, options: DeblurOptions): ImagingResult {
  const given = options ?? {};
  const solver = checkOptions(given, ["sigma", "kernel", "boundary", "loss", "range", "tile"]);
  const picture = toPicture(image);
  const { grid, samples } = picture;
  const { loss = "squared", range = [0, 1], boundary, tile } = given;
  checkLoss(loss, samples);
  checkRange(range);
  const kernel = kernelOf(given, grid);
  const mass = massOf(kernel);
  const mean = sum(samples) / samples.length;
  const [low, high] = rangeOf(samples);
  checkBrightness(mean / mass, range);

  const spread = high - low || range[1] - range[0];
  const prior = priorOf(given, grid.channels, () => {
    const noise = Math.max(noiseOf(picture), LEAST_NOISE * spread);
    return mass * suitedWeight(loss, noise, spread, mean);
  });

  const gain = GRADIENT_NORM / sum(Float64Array.from(kernel.flat(), Math.abs));
  const amplified = kernel.map((row) => row.map((entry) => gain * entry));
  const isLocal = prior.regularizer !== "tgv" && boundary !== "periodic";
  const problem: LocalProblem = {
    picture,
    reach: isLocal ? Math.max(kernel.length >> 1, kernel[0].length >> 1, 1) : Infinity,
    dualLayout: [2 * grid.channels, grid.channels],
    start: warmStart(given, picture),
    preset: balancedSteps(prior.weight, (DETAIL * spread) / mass, loss !== "squared"),
    modelOn: (part, start) =>
      regularizedModel(part.grid, prior, {
        g: box(...range),
        data: {
          K: convolution(part.grid, amplified, { boundary }),
          f: LOSSES[loss].against(part.samples, gain),
        },
        start: clampInto(start?.slice() ?? part.samples.map((sample) => sample / mass), range),
      }),
  };
  return resultOf(picture, prior, solveInTiles(problem, solver, tile));
}

/** Near the best by squared error on four photographs, with noise from 0.003 to 0.04. */
function suitedWeight(loss: ImageLoss, noise: number, spread: number, mean: number): number {
  const weight = 0.6 * noise * Math.sqrt(noise / spread);
  if (loss === "l1") return weight / noise;
  return loss === "poisson" ? weight / (mean || 1) : weight;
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
