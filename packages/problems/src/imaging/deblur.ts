import { type Boundary, InputError, scaled, spectralNorm, verticalStack } from "@grpda/linalg";
import { checkNumber, type SliceBlur } from "@grpda/linalg/internal";
import { box, squaredDistance } from "@grpda/prox";
import { meanOf } from "./defaults/statistics.js";
import { deblurringDefaults } from "./defaults/weights.js";
import {
  type Grid,
  type ImageLike,
  inDoubles,
  isImageData,
  type Range,
  toStored,
} from "./image.js";
import { type BlurOptions, blurOf, blurOn, massOf, totalOf } from "./models/blur.js";
import { differencesOn, normOf } from "./models/differences.js";
import { checkLoss, type ImageLoss, LOSSES } from "./models/losses.js";
import { checkRange, clampInto, confined } from "./models/range.js";
import { type Prior, priorOf, regularizedModel, variationModel } from "./models/regularizer.js";
import {
  beginTask,
  type GradientOptions,
  type ImagingOptions,
  type TileOptions,
  warmStart,
} from "./options.js";
import { type ImagingResult, resultOf } from "./result.js";
import type { LocalProblem } from "./solving/local-problem.js";
import { balancedSteps } from "./solving/model.js";
import { solveInTiles } from "./solving/tiles.js";
import { layoutOf } from "./solving/windows.js";
import { STEPS, TILES } from "./tuning.js";

export interface DeblurOptions extends ImagingOptions, BlurOptions, GradientOptions, TileOptions {
  /** What the blur saw beyond the edge. Default "reflect". */
  readonly boundary?: Boundary;
  /** Default "squared". */
  readonly loss?: ImageLoss;
  /** Where the samples of the sharp image lie. Default [0, 1]. */
  readonly range?: Range;
  /** Adds damping/2·‖u − image‖², which keeps u near the input. Default 0; "auto" follows the noise. */
  readonly damping?: number | "auto";
}

export interface DeblurResult extends ImagingResult {
  /** The `damping` that was used. */
  readonly damping?: number;
}

const BLUR_NAMES = ["sigma", "sigmas", "kernel", "boundary"];
const NAMES = ["loss", "range", "damping", "tile", "chroma", "spacing"];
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
  const task = beginTask(given, [...BLUR_NAMES, ...NAMES]);
  // A range such as [0, 255] says that bytes are to keep their values.
  const keepsBytes = given.range?.[1] !== undefined && given.range[1] > 2 && !isImageData(image);
  const picture = toStored(image, "image", keepsBytes ? { white: 1 } : {});
  const { grid } = picture;
  const { loss = "squared", range = [0, 1], tile } = given;
  checkLoss(loss, picture);
  checkRange(range);
  const blur = blurOf(given, grid);
  const mass = massOf(blur);
  checkBrightness(meanOf(picture) / mass, range);

  const spread = picture.range[1] - picture.range[0] || range[1] - range[0];
  let chosen: { weight: number; damping: number } | undefined;
  const defaults = (chroma: number) => {
    chosen ??= deblurringDefaults(picture, blur, loss, { chroma, spread });
    return chosen;
  };
  const prior = priorOf(given, grid, (chroma) => defaults(chroma).weight);
  const damping = given.damping === "auto" ? defaults(prior.chroma).damping : (given.damping ?? 0);
  const isDamping = (value: number): boolean => value >= 0 && value < Infinity;
  checkNumber(damping, "damping", 'finite and at least 0, or "auto"', isDamping);
  if (damping > 0 && loss !== "squared")
    throw new InputError("damping", 'damping applies only to the loss "squared"');
  const gain = STEPS.gradientNorm / totalOf(blur, Math.abs);
  const reach = Math.max(blur.kernel.length >> 1, blur.kernel[0].length >> 1, 1);
  const isLocal = prior.regularizer !== "tgv" && blur.boundary !== "periodic";
  const fidelity = { loss, range, blur: { ...blur, gain, mass, damping } };
  const swept = loss === "squared" ? variationModel(prior, picture, fidelity) : undefined;
  const steps = balancedSteps(prior.weight, (STEPS.detail * spread) / mass, loss !== "squared");
  const brightened = (samples: Float64Array) => inDoubles(samples.slice(), mass);
  const problem: LocalProblem = {
    picture,
    reach: isLocal ? reach : Infinity,
    // A damping holds each pixel in place, so that a tile's border is not felt so far.
    margin: damping > TILES.firmDamping * mass ** 2 ? 4 + 2 * reach : 12 + 3 * reach,
    dualLayout: [...layoutOf(grid, prior.axes.length), ...layoutOf(grid)],
    start: warmStart(given, picture),
    // A large damping shortens the way of the samples, so the dual steps are longer.
    preset: { ...steps, ...(steps.beta && { beta: steps.beta + damping / 8 }) },
    swept: swept && { ...swept, norm: stackedNorm(grid, prior, blur, gain) },
    startOn: (part, start = brightened(part.samples)) => clampInto(start, range),
    modelOn({ grid: part, samples }, start) {
      const b = damping > 0 ? brightened(samples) : undefined;
      const g = b
        ? confined(squaredDistance(b, damping), range, (slope, i) => b[i] + slope / damping)
        : box(...range);
      const data = { K: blurOn(part, blur, gain), f: LOSSES[loss].against(samples, gain) };
      return regularizedModel(part, prior, { g, data, start });
    },
  };
  return Object.assign(resultOf(picture, prior, solveInTiles(problem, task, tile)), { damping });
}

/**
 * ‖K‖ for the gradient above the blur. One is largest where the other is least, so this is far below
 * the bound from their own norms. A corner of the picture has every kind of edge, and nearly every wave.
 */
function stackedNorm(grid: Grid, prior: Prior, blur: SliceBlur, gain: number): number {
  const corner = {
    width: Math.min(grid.width, blur.kernel[0].length + CORNER),
    height: Math.min(grid.height, blur.kernel.length + CORNER),
    depth: grid.depth && Math.min(grid.depth, blur.axial.length + CORNER),
    channels: 1,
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
