import {
  convolution,
  type LinearOperator,
  multiply,
  multiplyAdjoint,
  radon,
  scaled,
} from "@grpda/linalg";
import { checkCount, checkNumber, maxAbs, norm, setScaled } from "@grpda/linalg/internal";
import { box } from "@grpda/prox";
import { whiteNoiseOf } from "../defaults/noise.js";
import type { ImageLike, Picture, Range } from "../image.js";
import { differencesOn } from "../models/differences.js";
import { LOSSES } from "../models/losses.js";
import { checkRange, clampInto } from "../models/range.js";
import { penaltyOf, priorOf, regularizedModel } from "../models/regularizer.js";
import { beginTask, type ImagingOptions, warmStart } from "../options.js";
import { type ImagingResult, resultOf } from "../result.js";
import { balancedSteps, isLate, solveModel, unsolved } from "../solving/model.js";
import { STEPS } from "../tuning.js";
import { centerOf } from "./center.js";
import { nonnegativeWithMassBound, spreadingRepair } from "./nonnegativity.js";
import { toScan } from "./scan.js";

export interface ReconstructOptions extends ImagingOptions {
  /** The size of the image. By default the largest square that every view covers. */
  readonly width?: number;
  readonly height?: number;
  /** The angle of each row of the sinogram, in radians. By default spread evenly over [0, π). */
  readonly angles?: ArrayLike<number>;
  /** The distance between rays, in pixels. Default 1. */
  readonly spacing?: number;
  /** The column of the sinogram on which the axis of rotation falls, from 0. By default `estimateCenter`. */
  readonly center?: number;
  /** Where the samples of the image lie. By default they are only kept from being negative. */
  readonly range?: Range;
}

export interface ReconstructResult extends ImagingResult {
  /** The `center` that was used. */
  readonly center?: number;
}

/** Projecting this many views costs as much as an iteration of denoising. */
const VIEWS_AS_DEAR = 8;

/**
 * Computed tomography: min ½‖Au − sinogram‖² + weight·TV(u) over u ≥ 0, where A is `radon` of
 * `@grpda/linalg`. The sinogram has a row for each view and a column for each parallel ray.
 * The run starts from the filtered back-projection, which `maxIterations: 0` returns.
 *
 * @example
 * const { image } = reconstruct({ width: 182, height: 60, data: rays }); // 128×128, from 60 views
 */
export function reconstruct(
  sinogram: ImageLike,
  options: ReconstructOptions = {},
): ReconstructResult {
  const task = beginTask(options, ["width", "height", "angles", "spacing", "center", "range"]);
  const scan = toScan(sinogram, options.angles);
  const { width: detectors, height: views, channels } = scan.grid;
  const { spacing = 1, range } = options;
  checkNumber(spacing, "spacing", "positive and finite", (value) => value > 0 && value < Infinity);
  const {
    width = options.height ?? Math.max(Math.floor((detectors * spacing) / Math.SQRT2), 1),
    height = width,
  } = options;
  if (options.height !== undefined) checkCount(height, "height");
  checkCount(width, "width");
  if (range !== undefined) checkRange(range);
  const grid = { width, height, channels };
  const { center = centerOf(scan) } = options;
  const isRay = (ray: number): boolean => ray >= 0 && ray <= detectors - 1;
  checkNumber(center, "center", `from 0 to ${detectors - 1}, a column of the sinogram`, isRay);
  // scikit-image rounds the middle of the rays up, and that of the picture too.
  const axis = 2 * center === detectors ? ([width >> 1, height >> 1] as const) : undefined;
  const A = radon(grid, { angles: scan.angles, detectors, spacing, center, axis });

  const first = filteredBackProjection(A, scan);
  const spread = maxAbs(first) || 1;
  const start = clampInto(warmStart(options, { grid })?.slice() ?? first, range ?? [0, Infinity]);
  // Back-projection adds up the noise of the views. Even clean rays misfit a grid of pixels.
  const prior = priorOf(
    { ...options, spacing: undefined },
    grid,
    () => 0.5 * Math.sqrt(views) * Math.max(whiteNoiseOf(scan), spread / 50),
  );
  const preset = balancedSteps(prior.weight, (STEPS.detail * spread) / 2);
  const cost = start.length * Math.max(views / VIEWS_AS_DEAR, 1);
  if (isLate(task.limits, cost)) {
    const rows = 2 * start.length + A.rows;
    return { ...resultOf({ grid }, prior, unsolved(start, rows, preset, task)), center };
  }
  const g = range ? box(...range) : nonnegativeWithMassBound(A, scan.samples);
  // A flat image is close to the one that A stretches most.
  const stretch = norm(multiply(A, new Float64Array(A.columns).fill(1))) / Math.sqrt(A.columns);
  const gain = STEPS.gradientNorm / stretch;
  const data = { K: scaled(A, gain), f: LOSSES.squared.against(scan.samples, gain) };
  const model = regularizedModel(grid, prior, { g, data, start });
  const variation = {
    K: differencesOn(grid, prior),
    f: penaltyOf(prior.regularizer === "huber" ? { ...prior, regularizer: "tv" } : prior, channels),
  };
  const repair = model.repair ?? (range ? undefined : spreadingRepair(variation, data.K));
  const solution = solveModel({ ...model, repair, cost }, preset, task);
  return { ...resultOf({ grid }, prior, solution), center };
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
