import { type ImageLike, type Picture, toPicture } from "./image.js";

/** The median of |N(0, 1)|. */
const MEDIAN_OF_NORMAL = 0.6744897501960817;
/** With this many samples the median is good to half a percent. */
const ENOUGH = 2 ** 16;

/**
 * The standard deviation of an image's Gaussian noise. It is the median size of the second
 * differences along both axes, which edges and shading hardly reach. Fine texture counts as noise.
 */
export function estimateNoise(image: ImageLike): number {
  return noiseOf(toPicture(image));
}

export function noiseOf({ grid, samples }: Picture): number {
  const { width, height, channels } = grid;
  const [across, down] = [width, height].map((length) => (length < 3 ? [1] : [1, -2, 1]));
  if (across.length === 1 && down.length === 1) return 0;
  const taps = down.flatMap((a, r) =>
    across.map((b, c) => ({ weight: a * b, offset: r * width + c })),
  );
  const columns = width - across.length + 1;
  const count = columns * (height - down.length + 1) * channels;
  const sizes = new Float64Array(Math.min(count, ENOUGH));
  for (let k = 0; k < sizes.length; k++) {
    // Multiples of the golden ratio spread evenly and fall in step with no pattern.
    const place = count <= ENOUGH ? k : Math.floor(count * ((k * 0.6180339887498949) % 1));
    const corner = Math.floor(place / channels);
    const pixel = Math.floor(corner / columns) * width + (corner % columns);
    let response = 0;
    for (const { weight, offset } of taps)
      response += weight * samples[(pixel + offset) * channels + (place % channels)];
    sizes[k] = Math.abs(response);
  }
  const median = sizes.sort()[sizes.length >> 1];
  return median / MEDIAN_OF_NORMAL / Math.hypot(...taps.map(({ weight }) => weight));
}
