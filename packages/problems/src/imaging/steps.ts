import type { Picture } from "./image.js";
import type { Preset } from "./model.js";

/** The default relative gap where the problem is not strongly convex, and more digits come dear. */
export const PICTURE_TOLERANCE = 1e-3;
/** A blur or a projection is scaled to the norm of the gradient, so that one step suits both. */
export const GRADIENT_NORM = 2 * Math.SQRT2;
/** How far the detail lost in a blur or a projection moves a sample, as a share of the contrast. */
export const DETAIL = 1 / 15;

/**
 * GRPDA-L with β = (‖y − y*‖ / ‖x − x*‖)², at which the paper's bound (31) is least. A dual entry
 * travels about `weight`, and a sample about `distance`. Restarts correct β where that is a poor guess.
 */
export function balancedSteps(weight: number, distance: number, restart: boolean): Preset {
  const beta = (weight / distance) ** 2;
  const isKnown = beta > 0 && beta < Infinity;
  return {
    method: "grpda-l",
    tolerance: PICTURE_TOLERANCE,
    restart: restart || !isKnown,
    ...(isKnown && { beta }),
  };
}

/** With this many pairs the mean is good to a percent, even in a picture that is mostly flat. */
const ENOUGH = 2 ** 18;

/** The mean size of the difference between neighbouring samples. */
export function roughnessOf({ grid, samples }: Picture): number {
  const row = grid.channels * grid.width;
  const skip = row * Math.ceil(samples.length / ENOUGH);
  let total = 0;
  let count = 0;
  for (const stride of [grid.channels, row]) {
    for (let start = stride; start < samples.length; start += skip) {
      const end = Math.min(start + row, samples.length);
      for (let i = start; i < end; i++) total += Math.abs(samples[i] - samples[i - stride]);
      count += end - start;
    }
  }
  return total / (count || 1);
}
