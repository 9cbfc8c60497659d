import { type DenseLike, InputError } from "@grpda/linalg";
import { checkNumber, readKernel, sum } from "@grpda/linalg/internal";
import type { Grid } from "./image.js";

export interface BlurOptions {
  /** The standard deviation of a Gaussian blur, in pixels. Give this or `kernel`. */
  readonly sigma?: number;
  /** The blurred image of one point, as rows of numbers. It is used as given, so it should sum to 1. */
  readonly kernel?: DenseLike | ArrayLike<number>;
}

export function kernelOf({ sigma, kernel }: BlurOptions, { width, height }: Grid): number[][] {
  if (sigma === undefined && kernel !== undefined) return readKernel(kernel).map((row) => [...row]);
  if (sigma === undefined || kernel !== undefined) {
    throw new InputError("kernel", "Give the blur as either sigma or kernel");
  }
  const most = Math.min(Math.max(width, height) / 2, height === 1 || width === 1 ? Infinity : 250);
  checkNumber(
    sigma,
    "sigma",
    `above 0 and at most ${most} for this image`,
    (value) => value > 0 && value <= most,
  );
  const [across, down] = [width, height].map((length) => (length === 1 ? [1] : gaussian(sigma)));
  return down.map((a) => across.map((b) => a * b));
}

/** Cut off at 4σ, as SciPy does. */
function gaussian(sigma: number): number[] {
  const radius = Math.round(4 * sigma);
  const bell = new Float64Array(2 * radius + 1).map((_, i) =>
    Math.exp(-(((i - radius) / sigma) ** 2) / 2),
  );
  const total = sum(bell);
  return Array.from(bell, (height) => height / total);
}

/** What the blur makes of a flat image of 1. */
export function massOf(kernel: number[][]): number {
  const mass = sum(Float64Array.from(kernel.flat()));
  if (mass > 0) return mass;
  throw new InputError("kernel", `kernel sums to ${mass}, but a blur has a positive sum`);
}
