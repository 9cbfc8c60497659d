import { type Boundary, InputError, scaled, spectralNorm, verticalStack } from "@grpda/linalg";
import { checkNumber, type SliceBlur, sum } from "@grpda/linalg/internal";
import { box, type ConvexFunction, squaredDistance } from "@grpda/prox";
import { type BlurOptions, blurOf, blurOn, massOf, totalOf } from "./blur.js";
import { differencesOn, normOf } from "./differences.js";
import { type Grid, type ImageLike, isImageData, toPicture } from "./image.js";
import type { LocalProblem } from "./local-problem.js";
import { checkLoss, type ImageLoss, LOSSES } from "./losses.js";
import {
  checkOptions,
  type GradientOptions,
  type ImagingOptions,
  type TileOptions,
  warmStart,
} from "./options.js";
import { checkRange, clampInto, confined, type Range } from "./range.js";
import { type Prior, priorOf, regularizedModel, variationModel } from "./regularizer.js";
import { type ImagingResult, resultOf } from "./result.js";
import { balancedSteps, DETAIL, GRADIENT_NORM } from "./steps.js";
import { solveInTiles } from "./tiles.js";
import { deblurringDefaults } from "./weights.js";
import { layoutOf } from "./windows.js";

export interface DeblurOptions extends ImagingOptions, BlurOptions, GradientOptions, TileOptions {
  /** What the blur saw beyond the edge. Default "reflect". */
  readonly boundary?: Boundary;
  /** Default "squared". */
  readonly loss?: ImageLoss;
  /** Where the samples of the sharp image lie. Default [0, 1]. */
  readonly range?: Range;
  readonly damping?: number | "auto";
}

export interface DeblurResult extends ImagingResult {
  /** The `damping` that was used. */
  readonly damping?: number;
}

/** From this damping on, tiles need only a narrow margin. */
const FIRM = 0.001;
/** The pixels, beyond those of the kernel, along each side of the corner on which ‖K‖ is taken. */
const CORNER = 16;

/**
 * Undoes a known blur A: min loss(Au, image) + weight·TV(u), over u within `range`.
 *
 * @example
 * const { image } = deblur(blurred, { sigma: 2 });
 */
export function deblur(image: ImageLike, options: DeblurOptions): DeblurResult {
  const given = options ?? {};
  const solver = checkOptions(given, [
    "sigma",
    "sigmas",
    "kernel",
    "boundary",
    "loss",
    "range",
    "damping",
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
  const [low, high] = picture.range;
  checkBrightness(mean / mass, range);

  const spread = high - low || range[1] - range[0];
  let chosen: { weight: number; damping: number } | undefined;
  const defaults = (chroma: number) => {
    chosen ??= deblurringDefaults(picture, blur, loss, { chroma, spread });
    return chosen;
  };
  const prior = priorOf(given, grid, (chroma) => defaults(chroma).weight);
  const damping = given.damping === "auto" ? defaults(prior.chroma).damping : (given.damping ?? 0);
  checkNumber(
    damping,
    "damping",
    'finite and at least 0, or "auto"',
    (value) => value >= 0 && value < Infinity,
  );
  if (damping > 0 && loss !== "squared")
    throw new InputError("damping", 'damping applies only to the loss "squared"');
  const gain = GRADIENT_NORM / totalOf(blur, Math.abs);
  const reach = Math.max(blur.kernel.length >> 1, blur.kernel[0].length >> 1, 1);
  const isLocal = prior.regularizer !== "tgv" && blur.boundary !== "periodic";
  const swept =
    loss === "squared"
      ? variationModel(prior, {
          extremes: picture.range,
          blur: { ...blur, gain, mass, damping, range },
        })
      : undefined;
  const steps = balancedSteps(prior.weight, (DETAIL * spread) / mass, loss !== "squared");
  const problem: LocalProblem = {
    picture,
    reach: isLocal ? reach : Infinity,
    // A damping holds each pixel in place, so that a tile's border is not felt so far.
    margin: damping > FIRM * mass ** 2 ? 4 + 2 * reach : 12 + 3 * reach,
    dualLayout: [...layoutOf(grid, prior.axes.length), ...layoutOf(grid)],
    start: warmStart(given, picture),
    // With a damping, longer dual steps measure faster.
    preset: { ...steps, ...(steps.beta && { beta: steps.beta + damping / 8 }) },
    swept: swept && { ...swept, norm: stackedNorm(grid, prior, blur, gain) },
    startOn: (part, start) =>
      clampInto(start?.slice() ?? part.samples.map((sample) => sample / mass), range),
    modelOn: (part, start) =>
      regularizedModel(part.grid, prior, {
        g:
          damping > 0
            ? damped(
                part.samples.map((sample) => sample / mass),
                damping,
                range,
              )
            : box(...range),
        data: { K: blurOn(part.grid, blur, gain), f: LOSSES[loss].against(part.samples, gain) },
        start,
      }),
  };
  return Object.assign(resultOf(picture, prior, solveInTiles(problem, solver, tile)), { damping });
}

/** damping/2·‖u − center‖² within the range. */
function damped(center: Float64Array, damping: number, range: Range): ConvexFunction {
  return confined(
    squaredDistance(center, damping),
    range,
    (slope, i) => center[i] + slope / damping,
  );
}

/**
 * ‖K‖ for the gradient above the blur. One is largest where the other is least, so this is far below
 * the bound from their own norms. A corner of the picture has every kind of edge, and nearly every wave.
 */
function stackedNorm(grid: Grid, prior: Prior, blur: SliceBlur, gain: number): number {
  const [width, height] = [
    Math.min(grid.width, blur.kernel[0].length + CORNER),
    Math.min(grid.height, blur.kernel.length + CORNER),
  ];
  const corner = {
    width,
    height,
    channels: 1,
    depth: grid.depth && Math.min(grid.depth, blur.axial.length + CORNER),
  };
  const D = scaled(differencesOn(corner, { ...prior, chroma: 1 }), Math.max(prior.chroma, 1));
  const norm = spectralNorm(verticalStack([D, blurOn(corner, blur, gain)]), { tolerance: 1e-3 });
  return 1.01 * Math.max(norm, normOf(grid, prior));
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
