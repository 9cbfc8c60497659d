import {
  convolution,
  InputError,
  type LinearOperator,
  multiply,
  multiplyAdjoint,
  radon,
  scaled,
} from "@grpda/linalg";
import {
  checkCount,
  checkNumber,
  isList,
  maxAbs,
  norm,
  setScaled,
  sum,
} from "@grpda/linalg/internal";
import { box, type ConvexFunction, nonnegative } from "@grpda/prox";
import { type ImageLike, type Picture, toPicture } from "./image.js";
import { LOSSES } from "./losses.js";
import { solveModel } from "./model.js";
import { noiseOf } from "./noise.js";
import { checkOptions, type ImagingOptions, warmStart } from "./options.js";
import { checkRange, type Range } from "./range.js";
import { priorOf, regularizedModel } from "./regularizer.js";
import { type ImagingResult, resultOf } from "./result.js";
import { balancedSteps, DETAIL, GRADIENT_NORM } from "./steps.js";

export interface ReconstructOptions extends ImagingOptions {
  /** The size of the image. By default the largest square that every view covers. */
  readonly width?: number;
  readonly height?: number;
  /** The angle of each row of the sinogram, in radians. By default spread evenly over [0, π). */
  readonly angles?: ArrayLike<number>;
  /** The distance between rays, in pixels. Default 1. */
  readonly spacing?: number;
  /** Where the samples of the image lie. By default they are only kept from being negative. */
  readonly range?: Range;
}

/**
 * Computed tomography: min ½‖Au − sinogram‖² + weight·TV(u) over u ≥ 0, where A is `radon` of
 * `@grpda/linalg`. The sinogram has a row for each view and a column for each parallel ray.
 * The run starts from the filtered back-projection, which `maxIterations: 0` returns.
 *
 * @example
 * const { image } = reconstruct({ width: 182, height: 60, data: rays }); // 128×128, from 60 views
 */
export function reconstruct(sinogram: ImageLike, options: ReconstructOptions = {}): ImagingResult {
  const solver = checkOptions(options, ["width", "height", "angles", "spacing", "range"]);
  const scan = toPicture(sinogram, "sinogram");
  const { width: detectors, height: views, channels } = scan.grid;
  const { spacing = 1, angles, range } = options;
  checkNumber(spacing, "spacing", "positive and finite", (value) => value > 0 && value < Infinity);
  const {
    width = options.height ?? Math.max(Math.floor((detectors * spacing) / Math.SQRT2), 1),
    height = width,
  } = options;
  if (options.height !== undefined) checkCount(height, "height");
  checkCount(width, "width");
  if (angles !== undefined && !(isList(angles) && angles.length === views)) {
    throw new InputError(
      "angles",
      `angles must list one angle for each of the ${views} rows of the sinogram`,
    );
  }
  if (range !== undefined) checkRange(range);
  const grid = { width, height, channels };
  const A = radon(grid, { angles: angles ?? views, detectors, spacing });

  const g = range ? box(...range) : nonnegativeWithMassBound(A, scan.samples);
  const first = filteredBackProjection(A, scan);
  const spread = maxAbs(first) || 1;
  const start = warmStart(options, { grid })?.slice() ?? first;
  g.prox(start, 1, start);
  // A flat image is close to the one that A stretches most.
  const stretch = norm(multiply(A, new Float64Array(A.columns).fill(1))) / Math.sqrt(A.columns);
  // Back-projection adds up the noise of the views. Even clean rays misfit a grid of pixels.
  const prior = priorOf(
    options,
    channels,
    () => 0.5 * Math.sqrt(views) * Math.max(noiseOf(scan), spread / 50),
  );
  const gain = GRADIENT_NORM / stretch;
  const data = { K: scaled(A, gain), f: LOSSES.squared.against(scan.samples, gain) };
  const model = regularizedModel(grid, prior, { g, data, start });
  return resultOf(
    { grid },
    prior,
    solveModel(model, solver, balancedSteps(prior.weight, DETAIL * spread, true)),
  );
}

/** Sharpens each view by the Ram-Lak filter, and smears it back over the image. */
function filteredBackProjection(A: LinearOperator, { grid, samples }: Picture): Float64Array {
  const ramp = Float64Array.from({ length: 2 * grid.width - 1 }, (_, i) => {
    const k = Math.abs(i - grid.width + 1);
    return k === 0 ? 1 / 4 : -(k % 2) / (Math.PI * k) ** 2;
  });
  const image = multiplyAdjoint(
    A,
    multiply(convolution(grid, ramp, { boundary: "zero" }), samples),
  );
  setScaled(image, Math.PI / grid.height, image);
  return image;
}

/**
 * The constraint u ≥ 0, with a conjugate that is finite. A minimiser fits the m rays b no worse than
 * u = 0 does, so ⟨Aᵀ1, u⟩ = Σ Au ≤ Σ b + √m·‖b‖, and the supremum need only run over such u.
 */
function nonnegativeWithMassBound(A: LinearOperator, b: Float64Array): ConvexFunction {
  const exposures = multiplyAdjoint(A, new Float64Array(A.rows).fill(1));
  const unseen = exposures.findIndex((exposure) => exposure <= 0);
  if (unseen >= 0) {
    throw new InputError(
      "range",
      `range is needed, because no ray passes through sample ${unseen} of the image`,
    );
  }
  const mass = sum(b) + Math.sqrt(b.length) * norm(b);
  const { value, prox } = nonnegative();
  return {
    value,
    prox,
    conjugateValue(slopes): number {
      let steepest = 0;
      for (let i = 0; i < slopes.length; i++)
        steepest = Math.max(steepest, slopes[i] / exposures[i]);
      return mass * steepest;
    },
  };
}
