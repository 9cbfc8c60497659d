import {
  type Boundary,
  blockDiagonal,
  convolution,
  type DenseLike,
  InputError,
  type LinearOperator,
  product,
} from "@grpda/linalg";
import { checkChoice, checkNumber, readKernel, type SliceBlur, sum } from "@grpda/linalg/internal";
import type { Grid } from "../image.js";
import { checkedList } from "../options.js";

export interface BlurOptions {
  /** The standard deviation of a Gaussian blur along every axis, in pixels. */
  readonly sigma?: number;
  /** Or one for each axis: across, down and, in a stack, through the slices. 0 leaves an axis sharp. */
  readonly sigmas?: ArrayLike<number>;
  /**
   * Or the blurred image of one point, as rows of numbers. It is used as given, so it should sum to 1.
   * In a stack it blurs each slice.
   */
  readonly kernel?: DenseLike | ArrayLike<number>;
}

const BOUNDARIES: readonly Boundary[] = ["reflect", "mirror", "nearest", "periodic", "zero"];
/** The kernel of a picture has (8σ)² entries. */
const WIDEST_IN_A_PICTURE = 250;

export function blurOf(
  options: BlurOptions & { readonly boundary?: Boundary },
  grid: Grid,
): SliceBlur {
  const { sigma, sigmas, kernel, boundary = "reflect" } = options;
  if ([sigma, sigmas, kernel].filter((given) => given !== undefined).length !== 1) {
    const forms = "either sigma or kernel, or as sigmas for each axis";
    throw new InputError("kernel", `Give the blur as ${forms}`);
  }
  checkChoice(boundary, "boundary", BOUNDARIES);
  if (kernel !== undefined)
    return { kernel: readKernel(kernel), axial: Float64Array.of(1), boundary };
  const sides = [grid.width, grid.height, grid.depth ?? 1];
  const widest = grid.width > 1 && grid.height > 1 ? WIDEST_IN_A_PICTURE : Infinity;
  const most = Math.min(Math.max(...sides) / 2, widest);
  const isWidth = (width: number): boolean => width >= 0 && width <= most;
  checkNumber(
    sigma,
    "sigma",
    `above 0 and at most ${most} for this image`,
    (s) => s > 0 && isWidth(s),
  );
  const [count, axes] = grid.depth
    ? [3, "across, down and through the slices"]
    : [2, "across and down"];
  const expected = `${count} numbers from 0 to ${most} for this image: ${axes}`;
  const widths =
    sigmas === undefined
      ? sides.map(() => sigma ?? 0)
      : checkedList(
          sigmas,
          "sigmas",
          expected,
          (all) => all.length === count && all.every(isWidth),
        );
  const [across, down, axial] = sides.map((side, axis) => gaussian(side === 1 ? 0 : widths[axis]));
  return { kernel: Array.from(down, (a) => across.map((b) => a * b)), axial, boundary };
}

/** Cut off at 4σ, as SciPy does. */
export function gaussian(sigma: number): Float64Array {
  const radius = Math.round(4 * sigma);
  const bell = new Float64Array(2 * radius + 1).map((_, i) =>
    Math.exp(-(((i - radius) / (sigma || 1)) ** 2) / 2),
  );
  const total = sum(bell);
  return bell.map((height) => height / total);
}

/** The sum of a function of the kernel's entries. The blur through the slices sums to 1. */
export const totalOf = ({ kernel }: SliceBlur, term: (entry: number) => number): number =>
  kernel.reduce((total, row) => total + sum(row.map(term)), 0);

/** What the blur makes of a flat image of 1. */
export function massOf(blur: SliceBlur): number {
  const mass = totalOf(blur, (entry) => entry);
  if (mass > 0) return mass;
  throw new InputError("kernel", `kernel sums to ${mass}, but a blur has a positive sum`);
}

/** `gain` times the blur. */
export function blurOn(
  grid: Grid,
  { kernel, axial, boundary }: SliceBlur,
  gain: number,
): LinearOperator {
  const { width, height, channels, depth } = grid;
  const amplified = kernel.map((row) => row.map((entry) => gain * entry));
  const inSlice = convolution({ width, height, channels }, amplified, { boundary });
  if (!depth) return inSlice;
  // With each slice as one long row, the blur through the slices runs down the columns.
  const through = convolution(
    { width: inSlice.rows, height: depth },
    Array.from(axial, (entry) => [entry]),
    { boundary },
  );
  return product([through, blockDiagonal(new Array(depth).fill(inSlice))]);
}
