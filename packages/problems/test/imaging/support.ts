// Pictures to restore, and the models written out slowly, with nothing from the packages.
import { norm, sum } from "#testing/arithmetic";
import { seeded } from "#testing/random";

export { phantom, phantomSinogram, psnr } from "../../../../examples/phantom.mjs";

export function drawn(width, height, channels, shade) {
  const data = new Float64Array(width * height * channels).map((_, i) => {
    const pixel = Math.floor(i / channels);
    return shade(pixel % width, Math.floor(pixel / width), i % channels);
  });
  return { width, height, channels, data };
}

/** A disc and a bar on a gentle slope. */
export const shapes = (width, height, channels = 1) =>
  drawn(width, height, channels, (x, y, c) => {
    if (Math.hypot(x - width / 3, y - height / 2) < height / 4) return 0.9 - 0.3 * c;
    return x > 0.7 * width && x < 0.85 * width ? 0.6 + 0.1 * c : 0.15 + (0.1 * y) / height;
  });

/** A blur with no symmetry, so that a flipped kernel shows. */
export const LOPSIDED = [
  [0.1, 0, 0],
  [0, 0.5, 0.3],
  [0, 0.1, 0],
];

export const mapped = (image, change) => ({ ...image, data: image.data.map(change) });

export function noisy(image, sigma, seed = 1) {
  const { normal } = seeded(seed);
  return mapped(image, (value) => value + sigma * normal());
}

/** For each pixel, the differences across and down of each channel. */
function differences({ width, height, channels, data }) {
  return Array.from({ length: width * height }, (_, pixel) =>
    Array.from({ length: channels }, (_, c) => {
      const i = pixel * channels + c;
      const across = pixel % width < width - 1 ? data[i + channels] - data[i] : 0;
      return [across, pixel < width * (height - 1) ? data[i + width * channels] - data[i] : 0];
    }).flat(),
  );
}

const PENALTIES = {
  tv: norm,
  anisotropic: (slopes) => sum(slopes.map(Math.abs)),
  huber: (slopes) => (norm(slopes) < 0.01 ? norm(slopes) ** 2 / 0.02 : norm(slopes) - 0.005),
};

export const variation = (image, regularizer = "tv") =>
  sum(differences(image).map(PENALTIES[regularizer]));

const LOSSES = {
  squared: (u, b) => (u - b) ** 2 / 2,
  l1: (u, b) => Math.abs(u - b),
  poisson: (u, b) => u - b + (b > 0 ? b * Math.log(b / u) : 0),
};

export const misfit = (image, data, loss = "squared") =>
  sum(image.data.map((value, i) => LOSSES[loss](value, data.data[i])));

/** The duality gap of a denoised image under total variation, from the result alone. */
export function recheckedGap({ image, dual, weight }, input) {
  const { width, height, channels } = input;
  const adjoint = new Float64Array(input.data.length);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const first = pixel * channels;
    if (norm(dual.subarray(2 * first, 2 * (first + channels))) > weight * (1 + 1e-12))
      return Infinity;
    for (let i = first; i < first + channels; i++) {
      const steps = [
        pixel % width < width - 1 && channels,
        pixel < width * (height - 1) && width * channels,
      ];
      for (const [axis, step] of steps.entries()) {
        if (!step) continue;
        adjoint[i] -= dual[2 * i + axis];
        adjoint[i + step] += dual[2 * i + axis];
      }
    }
  }
  const bound = sum(adjoint.map((entry, i) => entry * input.data[i] - entry ** 2 / 2));
  return misfit(image, input) + weight * variation(image) - bound;
}

/** Each check's lower bound on the optimum, with the result. None may pass the final objective. */
export function withBounds(solver) {
  const bounds: number[] = [];
  const result = solver({ onProgress: ({ objective, gap }) => bounds.push(objective - gap) });
  return { ...result, highestBound: Math.max(...bounds) };
}
