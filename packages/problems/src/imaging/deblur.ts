import { type Boundary, convolution, type DenseLike, InputError, scaled } from "@grpda/linalg";
import { checkNumber, sum } from "@grpda/linalg/internal";
import { box } from "@grpda/prox";
import { type Grid, type ImageLike, toPicture } from "./image.js";
import { checkLoss, type ImageLoss, LOSSES } from "./losses.js";
import { solveModel } from "./model.js";
import { noiseOf } from "./noise.js";
import {
  checkOptions,
  type ImagingOptions,
  type ImagingResult,
  priorOf,
  resultOf,
  warmStart,
} from "./options.js";
import { checkRange, clampInto, type Range, rangeOf } from "./range.js";
import { regularizedModel } from "./regularizer.js";
import { balancedSteps, DETAIL, GRADIENT_NORM } from "./steps.js";

export interface DeblurOptions extends ImagingOptions {
  /** The standard deviation of a Gaussian blur, in pixels. Give this or `kernel`. */
  readonly sigma?: number;
  /** The blurred image of one point, as rows of numbers. It is used as given, so it should sum to 1. */
  readonly kernel?: DenseLike | ArrayLike<number>;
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
  const solver = checkOptions(options ?? {}, ["sigma", "kernel", "boundary", "loss", "range"]);
  const picture = toPicture(image);
  const { grid, samples } = picture;
  const { loss = "squared", range = [0, 1], boundary } = options ?? {};
  checkLoss(loss, samples);
  checkRange(range);
  const kernel = kernelOf(options ?? {}, grid);
  const A = convolution(grid, kernel, { boundary });
  const mass = massOf(kernel);
  const mean = sum(samples) / samples.length;
  const [low, high] = rangeOf(samples);
  checkBrightness(mean / mass, range);

  const spread = high - low || range[1] - range[0];
  const prior = priorOf(options, grid.channels, () => {
    const noise = Math.max(noiseOf(picture), LEAST_NOISE * spread);
    return mass * suitedWeight(loss, noise, spread, mean);
  });
  const gain = GRADIENT_NORM / (A.normBound ?? mass);
  const model = regularizedModel(grid, prior, {
    g: box(...range),
    data: { K: scaled(A, gain), f: LOSSES[loss].against(samples, gain) },
    start: clampInto(
      warmStart(options, picture)?.slice() ?? samples.map((sample) => sample / mass),
      range,
    ),
  });
  const steps = balancedSteps(prior.weight, (DETAIL * spread) / mass, loss !== "squared");
  return resultOf(picture, prior, solveModel(model, solver, steps));
}

function suitedWeight(loss: ImageLoss, noise: number, spread: number, mean: number): number {
  const weight = 0.7 * noise * Math.sqrt(noise / spread);
  if (loss === "l1") return weight / noise;
  return loss === "poisson" ? weight / (mean || 1) : weight;
}

function kernelOf(
  { sigma, kernel }: DeblurOptions,
  { width, height }: Grid,
): DenseLike | ArrayLike<number> {
  if ((sigma === undefined) === (kernel === undefined)) {
    throw new InputError("kernel", "Give the blur as either sigma or kernel");
  }
  if (sigma === undefined) return kernel as DenseLike;
  const most = Math.max(width, height) / 2;
  checkNumber(
    sigma,
    "sigma",
    `above 0 and at most ${most}, half the image`,
    (value) => value > 0 && value <= most,
  );
  const [across, down] = [width, height].map((length) => (length === 1 ? [1] : gaussian(sigma)));
  return down.map((a) => across.map((b) => a * b));
}

/** Cut off at 4σ, as SciPy does. */
function gaussian(sigma: number): number[] {
  const radius = Math.round(4 * sigma);
  const bell = Float64Array.from({ length: 2 * radius + 1 }, (_, i) =>
    Math.exp(-(((i - radius) / sigma) ** 2) / 2),
  );
  const total = sum(bell);
  return Array.from(bell, (height) => height / total);
}

/** The sum of a kernel in any of its forms: what it makes of a flat image. */
function massOf(kernel: DenseLike | ArrayLike<number>): number {
  const flat = new Float64Array(1);
  convolution({ width: 1, height: 1 }, kernel).apply(Float64Array.of(1), flat);
  if (flat[0] > 0) return flat[0];
  throw new InputError("kernel", `kernel sums to ${flat[0]}, but a blur has a positive sum`);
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
