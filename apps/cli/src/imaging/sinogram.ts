import type { Image } from "@grpda/problems";
import { extremesOf } from "./output.js";

/** Views of one object all have the same sum. Rays vary at least this many times as much. */
const CLEARLY = 4;
/** A ray that holds this share of the largest, in the mean over its neighbours, has met the object. */
const HIT = 0.05;
const NEIGHBOURS = 5;

/** Whether each column is a view, as scikit-image and MATLAB have it. */
export function hasViewsInColumns({ width, height, channels, data }: Image): boolean {
  const [rows, columns] = [new Float64Array(height), new Float64Array(width)];
  for (let i = 0; i < data.length; i++) {
    const pixel = Math.floor(i / channels);
    rows[Math.floor(pixel / width)] += data[i];
    columns[pixel % width] += data[i];
  }
  const unevenness = (sums: Float64Array): number => {
    const mean = sums.reduce((total, sum) => total + sum) / sums.length;
    return sums.reduce((total, sum) => total + Math.abs(sum / mean - 1), 0) / sums.length;
  };
  return CLEARLY * unevenness(columns) < unevenness(rows);
}

export function transposed(image: Image): Image {
  const { width, height, channels } = image;
  const data = image.data.map((_, i) => {
    const pixel = Math.floor(i / channels);
    return image.data[
      ((pixel % height) * width + Math.floor(pixel / height)) * channels + (i % channels)
    ];
  });
  return { ...image, width: height, height: width, data };
}

/** The side of the square that every view covers, if the object fits in that, and else the detector's width. */
export function sideFor(sinogram: Image, angles: ArrayLike<number>, center: number): number {
  const { width, height, channels, data } = sinogram;
  const side = Math.max(Math.floor(width / Math.SQRT2), 1);
  const least = HIT * extremesOf(sinogram)[1] * NEIGHBOURS * channels;
  let viewsOutside = 0;
  for (let view = 0; view < height; view++) {
    const reach =
      (side / 2) * (Math.abs(Math.cos(angles[view])) + Math.abs(Math.sin(angles[view]))) + 1;
    const sumFrom = (ray: number): number =>
      ray < 0 || ray + NEIGHBOURS > width
        ? 0
        : data
            .subarray((view * width + ray) * channels, (view * width + ray + NEIGHBOURS) * channels)
            .reduce((a, b) => a + b);
    const beyond = [Math.floor(center - reach) - NEIGHBOURS + 1, Math.ceil(center + reach)];
    if (beyond.some((ray) => sumFrom(ray) > least)) viewsOutside++;
  }
  // Noise alone does that in a view or two.
  return viewsOutside > height / 20 ? width : side;
}
