import type { Picture } from "./image.js";

/** JPEG codes a picture in squares of this side. */
const BLOCK = 8;
/** With this many lines, the mean at each place in a block is good to a few percent. */
const ENOUGH_LINES = 256;

/**
 * The standard deviation of the error that JPEG has left, from the steps between its blocks. Each
 * block is rounded by itself, so its error shows only at its borders, wherever the grid may start.
 */
export function blockinessOf({ grid, samples }: Picture): number {
  const { width, height, channels } = grid;
  if (Math.min(width, height) < 4 * BLOCK) return 0;
  const excessAlong = (length: number, step: number, lines: number, perLine: number): number => {
    const [sums, counts] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
    for (let line = 0; line < lines; line += Math.ceil(lines / ENOUGH_LINES)) {
      for (let place = 2; place < length - 1; place++) {
        for (let i = line * perLine + place * step, end = i + channels; i < end; i++) {
          // The step between two pixels, less the mean of the steps before and after it.
          sums[place % BLOCK] += Math.abs(
            1.5 * (samples[i] - samples[i - step]) -
              0.5 * (samples[i + step] - samples[i - 2 * step]),
          );
        }
        counts[place % BLOCK] += channels;
      }
    }
    const means = sums.map((total, phase) => total / counts[phase]).sort();
    return means[BLOCK - 1] ** 2 - means[BLOCK / 2 - 1] ** 2;
  };
  // A true edge may favour one place along one axis, but hardly along both.
  const row = width * channels;
  const excess = Math.min(
    excessAlong(width, channels, height, row),
    excessAlong(height, row, width, channels),
  );
  // A normal variable's variance is π/2 times its mean size squared, and a step has two errors in it.
  return Math.sqrt((Math.PI / 4) * excess);
}
