import type { Picture } from "./image.js";

/** JPEG codes a picture in squares of this side. */
const BLOCK = 8;
/** With this many steps, the mean at each place in a block is good to a percent or two. */
const ENOUGH = 2 ** 16;

/**
 * The standard deviation of the error that JPEG has left, from the steps between its blocks. Each
 * block is rounded by itself, so its error shows only at its borders, wherever the grid may start.
 */
export function blockinessOf({ grid, samples }: Picture): number {
  const { width, height, channels } = grid;
  if (Math.min(width, height) < 4 * BLOCK) return 0;
  const row = width * channels;
  // It is odd, so that it meets every line of a block.
  const skip = Math.floor((width * height) / ENOUGH) | 1;
  const excessAlong = (isAcross: boolean): number => {
    const [sums, counts] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
    const step = isAcross ? channels : row;
    const [perRow, perColumn] = isAcross ? [skip, 1] : [1, skip];
    const [top, bottom, left, right] = isAcross
      ? [0, height, 2, width - 1]
      : [2, height - 1, 0, width];
    for (let r = top; r < bottom; r += perRow) {
      for (let c = left; c < right; c += perColumn) {
        const phase = (isAcross ? c : r) % BLOCK;
        let total = 0;
        for (let i = r * row + c * channels, end = i + channels; i < end; i++) {
          // The step between two pixels, less the mean of the steps before and after it.
          total += Math.abs(
            1.5 * (samples[i] - samples[i - step]) -
              0.5 * (samples[i + step] - samples[i - 2 * step]),
          );
        }
        sums[phase] += total;
        counts[phase] += channels;
      }
    }
    const means = sums.map((total, phase) => total / counts[phase]).sort();
    return means[BLOCK - 1] ** 2 - means[BLOCK / 2 - 1] ** 2;
  };
  // A true edge may favour one place along one axis, but hardly along both.
  const excess = Math.min(excessAlong(true), excessAlong(false));
  // A normal variable's variance is π/2 times its mean size squared, and a step has two errors in it.
  return Math.sqrt((Math.PI / 4) * excess);
}
