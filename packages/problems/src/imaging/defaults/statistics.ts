// Figures of a picture, with white at 1. A large picture is only sampled.
import { norm, type SliceBlur, sum } from "@grpda/linalg/internal";
import type { StoredPicture } from "../image.js";
import { massOf } from "../models/blur.js";

/** With this many samples, a mean or a median is good to about a percent. */
const ENOUGH = 2 ** 16;
/** The mean of |N(0, 1)| between its quantiles 0.3 and 0.7. */
const MIDDLE_OF_NORMAL = 0.6862;
/** JPEG codes a picture in squares of this side. */
const BLOCK = 8;
/** The multiplications that `reblurred` may spend, and the fewest and most samples that it looks at. */
const PROBES = { work: 2 ** 20, fewest: 256, most: 4096 };

/** The fractions of multiples of the golden ratio spread evenly, and fall in step with no pattern. */
export const scattered = (k: number): number => (k * 0.6180339887498949) % 1;

/** Place k of `count` among `length`: one in each stretch, in order. */
const placeOf = (k: number, count: number, length: number): number =>
  count === length ? k : Math.floor((length / count) * (k + scattered(k)));

export function meanOf({ samples, white = 1 }: StoredPicture): number {
  let total = 0;
  for (let i = 0; i < samples.length; i++) total += samples[i];
  return total / samples.length / white;
}

/** The mean size of the difference between neighbouring samples. */
export function roughnessOf({ grid, samples, white = 1 }: StoredPicture): number {
  const row = grid.channels * grid.width;
  // A picture that is mostly flat needs more.
  const skip = row * Math.ceil(samples.length / (4 * ENOUGH));
  let total = 0;
  let count = 0;
  for (const stride of [grid.channels, row]) {
    for (let start = stride; start < samples.length; start += skip) {
      const end = Math.min(start + row, samples.length);
      for (let i = start; i < end; i++) total += Math.abs(samples[i] - samples[i - stride]);
      count += end - start;
    }
  }
  return total / (count || 1) / white;
}

/** The deviation of the white noise to which a filter across, and one down, would respond as they do. */
export function typicalResponse(picture: StoredPicture, ...filters: [number[], number[]]): number {
  const { grid, samples, white = 1 } = picture;
  // The slices of a stack count as one tall picture.
  const { width, channels } = grid;
  const height = samples.length / width / channels;
  const [across, down] = [width, height].map((length, axis) =>
    length < filters[axis].length ? [1] : filters[axis],
  );
  if (across.length === 1 && down.length === 1) return 0;
  const weights = down.flatMap((a) => across.map((b) => a * b));
  const offsets = down.flatMap((_, r) => across.map((_, c) => (r * width + c) * channels));
  const columns = width - across.length + 1;
  const count = columns * (height - down.length + 1) * channels;
  const sizes = new Float64Array(Math.min(count, ENOUGH));
  for (let k = 0; k < sizes.length; k++) {
    const place = placeOf(k, sizes.length, count);
    const first = place + Math.floor(place / channels / columns) * (width - columns) * channels;
    let response = 0;
    for (let t = 0; t < weights.length; t++) response += weights[t] * samples[first + offsets[t]];
    sizes[k] = Math.abs(response);
  }
  if (sizes.sort()[sizes.length >> 1] === 0) return 0;
  // The median itself would move in steps, where samples have been rounded.
  const middle = sizes.subarray(Math.floor(0.3 * sizes.length), Math.ceil(0.7 * sizes.length));
  return sum(middle) / middle.length / MIDDLE_OF_NORMAL / Math.hypot(...weights) / white;
}

/**
 * The standard deviation of the error that JPEG has left, from the steps between its blocks. Each
 * block is rounded by itself, so its error shows only at its borders, wherever the grid may start.
 */
export function blockinessOf({ grid, samples, white = 1 }: StoredPicture): number {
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
  return Math.sqrt((Math.PI / 4) * excess) / white;
}

/**
 * How much blurring the picture once more changes a sample, in the mean square; and the least
 * difference between samples, which is the step of their rounding.
 */
export function reblurred(
  { grid, samples, white = 1 }: StoredPicture,
  blur: SliceBlur,
): { change: number; level: number } {
  const { width, height, depth = 1, channels } = grid;
  const { kernel, axial } = blur;
  const affordable = Math.floor(PROBES.work / kernel.length / kernel[0].length);
  const changes = new Float64Array(Math.min(Math.max(affordable, PROBES.fewest), PROBES.most));
  /** How far a tap reaches from a place. Beyond an edge stands the nearest pixel. */
  const reach = (place: number, tap: number, taps: number, side: number): number =>
    Math.min(Math.max(place + (taps >> 1) - tap, 0), side - 1) - place;
  const mass = massOf(blur);
  const [row, slice] = [channels * width, channels * width * height];
  let level = Infinity;
  for (let k = 0; k < changes.length; k++) {
    const i = placeOf(k, changes.length, samples.length);
    const [x, y, z] = [(i % row) / channels, (i % slice) / row, i / slice].map(Math.floor);
    for (const [r, taps] of kernel.entries()) {
      const line = i + row * reach(y, r, kernel.length, height);
      for (let c = 0; c < taps.length; c++) {
        const difference = samples[line + channels * reach(x, c, taps.length, width)] - samples[i];
        changes[k] += (taps[c] / mass) * difference;
        if (difference !== 0) level = Math.min(level, Math.abs(difference));
      }
    }
    for (const [s, tap] of axial.entries())
      changes[k] += tap * (samples[i + slice * reach(z, s, axial.length, depth)] - samples[i]);
  }
  return { change: norm(changes) / Math.sqrt(changes.length) / white, level: level / white };
}
