import { norm, type SliceBlur } from "@grpda/linalg/internal";
import { massOf } from "./blur.js";
import type { Picture } from "./image.js";

/** The multiplications that `reblurred` may spend, and the fewest and most samples that it looks at. */
const PROBES = { work: 2 ** 20, fewest: 256, most: 4096 };

/** How much blurring the picture once more changes a sample, in the mean square; and the step between its levels. */
export function reblurred(
  { grid, samples }: Picture,
  blur: SliceBlur,
): { change: number; level: number } {
  const { width, height, channels } = grid;
  const { kernel } = blur;
  const count = Math.min(
    Math.max(Math.floor(PROBES.work / kernel.length / kernel[0].length), PROBES.fewest),
    PROBES.most,
  );
  const near = (place: number, tap: number, taps: number, side: number): number =>
    Math.min(Math.max(place + (taps >> 1) - tap, 0), side - 1) - place;
  const mass = massOf(blur);
  const changes = new Float64Array(count);
  let level = Infinity;
  for (let k = 0; k < count; k++) {
    const i = Math.floor((samples.length / count) * (k + ((k * 0.6180339887498949) % 1)));
    const pixel = Math.floor(i / channels);
    for (const [r, taps] of kernel.entries()) {
      const line =
        i + channels * width * near(Math.floor(pixel / width) % height, r, kernel.length, height);
      for (let c = 0; c < taps.length; c++) {
        const difference =
          samples[line + channels * near(pixel % width, c, taps.length, width)] - samples[i];
        changes[k] += (taps[c] / mass) * difference;
        if (difference !== 0) level = Math.min(level, Math.abs(difference));
      }
    }
    const area = channels * width * height;
    for (const [s, tap] of blur.axial.entries()) {
      changes[k] +=
        tap *
        (samples[i + area * near(Math.floor(i / area), s, blur.axial.length, grid.depth ?? 1)] -
          samples[i]);
    }
  }
  return { change: norm(changes) / Math.sqrt(count), level };
}
