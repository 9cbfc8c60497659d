import type { Progress, SolveOptions } from "@grpda/core";
import { Limits, solverOptions } from "@grpda/core/internal";
import { InputError } from "@grpda/linalg";
import { checkChoice, checkNumber, isList, show } from "@grpda/linalg/internal";
import { type Picture, toPicture } from "./image.js";
import type { Task } from "./solving/model.js";
import { PICTURE_TOLERANCE } from "./tuning.js";

export type Regularizer = "tv" | "anisotropic" | "huber" | "tgv";

/** While tiles are being solved the figures are those of the latest, and this counts them. */
export interface ImagingProgress extends Progress {
  readonly tiles?: { readonly done: number; readonly count: number };
}

/** The solver's options, and the regulariser's. `threads` serve `denoise`, and `deblur` with the squared loss. */
export interface ImagingOptions extends Omit<SolveOptions, "average" | "onProgress"> {
  /** The weight of the regulariser. By default it follows from an estimate of the noise. */
  readonly weight?: number;
  /** Default "tv". */
  readonly regularizer?: Regularizer;
  /** For "huber": the size of gradient below which the penalty is quadratic. Default 0.01. */
  readonly smoothing?: number;
  /** For "tgv": the weight of the second order, as a multiple of `weight`. Default 2. */
  readonly secondOrder?: number;
  /** A warm start: the `image.data` of an earlier result. */
  readonly x0?: ArrayLike<number>;
  /** A warm start: the `dual` of an earlier result with the same regulariser. */
  readonly y0?: ArrayLike<number>;
  /** Called after each check. */
  readonly onProgress?: (progress: ImagingProgress) => void;
}

export interface TileOptions {
  /**
   * The side in pixels of the tiles in which the picture is solved, or Infinity for none.
   * By default a picture of some millions of samples is tiled.
   */
  readonly tile?: number;
}

/** How differences are measured, in `denoise` and `deblur`. */
export interface GradientOptions {
  /**
   * For RGB: differences of colour count this many times as much as those of brightness. Default 1.
   * 2 suits photographs, whose colour has less detail and more noise.
   */
  readonly chroma?: number;
  /** The distance between pixels across, down and, in a stack, between slices. Only the ratios matter. */
  readonly spacing?: ArrayLike<number>;
}

const NAMES = ["weight", "regularizer", "smoothing", "secondOrder"];
const isPositive = (value: number): boolean => value > 0 && value < Infinity;
const isSide = (value: number): boolean =>
  value === Infinity || (Number.isInteger(value) && value >= 16);

/** Checks the options that imaging problems share, and starts the clock. */
export function beginTask(
  options: ImagingOptions & TileOptions & Pick<GradientOptions, "chroma">,
  ownNames: readonly string[],
  tolerance = PICTURE_TOLERANCE,
): Task {
  const solver = solverOptions(options, [...NAMES, ...ownNames]);
  if (solver.average) throw new InputError("average", "average is not available for images");
  const { weight, regularizer, tile, chroma } = options;
  checkNumber(weight, "weight", "finite and at least 0", (w) => w === 0 || isPositive(w));
  checkNumber(tile, "tile", "a whole number, at least 16, or Infinity", isSide);
  checkNumber(chroma, "chroma", "from 0.01 to 100", (value) => value >= 0.01 && value <= 100);
  checkChoice(regularizer, "regularizer", ["tv", "anisotropic", "huber", "tgv"]);
  for (const [name, owner] of [
    ["smoothing", "huber"],
    ["secondOrder", "tgv"],
  ] as const) {
    checkNumber(options[name], name, "positive and finite", isPositive);
    if (options[name] === undefined || regularizer === owner) continue;
    throw new InputError(name, `${name} applies only to the regularizer "${owner}"`);
  }
  return { options: { tolerance, absoluteTolerance: 0, ...solver }, limits: new Limits(solver) };
}

/** An option that is a short list of finite numbers. */
export function checkedList(
  list: ArrayLike<number>,
  name: string,
  expected: string,
  isValid: (numbers: number[]) => boolean,
): number[] {
  const numbers = isList(list) ? Array.from(list) : [];
  if (numbers.every(Number.isFinite) && isValid(numbers)) return numbers;
  const found = isList(list) ? `[${numbers.slice(0, 4).map(show).join(", ")}]` : show(list);
  throw new InputError(name, `${name} is ${found}, but must be ${expected}`);
}

/** The samples of the caller's `x0`, which is laid out as the result will be. */
export function warmStart(
  { x0 }: ImagingOptions,
  { grid, alpha }: Pick<Picture, "grid" | "alpha">,
): Float64Array | undefined {
  if (x0 === undefined) return undefined;
  const channels = grid.channels + (alpha ? 1 : 0);
  return toPicture({ ...grid, channels, data: x0, hasAlpha: alpha !== undefined }, "x0").samples;
}
