// The default weights, for "tv" on one channel. docs/imaging-defaults.md says how their constants were fitted.

import { norm, type SliceBlur, sum } from "@grpda/linalg/internal";
import { blockinessOf } from "./blockiness.js";
import { massOf, totalOf } from "./blur.js";
import type { Picture } from "./image.js";
import type { ImageLoss } from "./losses.js";
import { type Noise, noiseOf, textureOf } from "./noise.js";
import { roughnessOf } from "./steps.js";

/** Even a clean picture has been rounded, as a rule to 8 bits. */
const LEAST_NOISE = 1 / 255 / Math.sqrt(12);

/** Near the mean m of the counts, the Poisson loss is the squared loss over m. */
export function unitOf({ samples }: Picture, loss: ImageLoss): number {
  return (loss === "poisson" && sum(samples) / samples.length) || 1;
}

export function denoisingWeight(picture: Picture, loss: ImageLoss, chroma: number): number {
  // A sample of a signal has fewer neighbours to be held by.
  const factor = picture.grid.width === 1 || picture.grid.height === 1 ? 3 : 1;
  if (loss === "l1") return 0.75 * factor;
  const noise = noiseOf(picture);
  const weight = Math.max(
    againstWhite(noise, textureOf(picture, noise.white)),
    againstSmeared(noise),
  );
  return weight && (factor * weight * reliefBy(chroma, noise)) / unitOf(picture, loss);
}

/** A weight is about the noise, and less once that is as faint as the detail that would go with it. */
const sparing = (noise: number, detail: number): number =>
  noise && noise * (noise / (noise + detail));

function againstWhite({ white, smeared, belief, contrast }: Noise, texture: number): number {
  // Texture counts only if it reaches into the flattest patches too.
  const detail = Math.min(0.8 * (1 - belief) * smeared.brightness, 2 * texture);
  return sparing(white, Math.max(contrast / 60, detail));
}

function againstSmeared({ smeared, belief, prominence, contrast }: Noise): number {
  const strength = Math.hypot(1.5 * smeared.brightness, 1.9 * smeared.colour);
  return belief * prominence ** 0.75 * sparing(strength, contrast / 60);
}

/** Where colour counts more the weight may be less, and most so where white noise fills its channels. */
function reliefBy(chroma: number, { white, contrast }: Noise): number {
  return chroma ** -(0.15 + (0.8 * white) / (white + contrast / 8 || 1));
}

/**
 * The most probable picture under a Laplace prior has the weight σ² / mean |∇u|. A blur flattens the
 * differences of the data, the more so the smaller its norm, so that corrects the mean.
 */
export function deblurringWeight(
  picture: Picture,
  blur: SliceBlur,
  loss: ImageLoss,
  chroma: number,
  spread: number,
): number {
  const noise = noiseOf(picture);
  const mass = massOf(blur);
  const sharpness = (Math.sqrt(totalOf(blur, (entry) => entry ** 2)) * norm(blur.axial)) / mass;
  // Under a slight blur, much of JPEG's error is lost detail, which no weight brings back.
  const blocks = blockinessOf(picture);
  const blockiness = Math.max(1 - 1.2 * sharpness, 0) * blocks;
  const smeared = 0.8 * noise.belief * (noise.smeared.brightness - 1.6 * sharpness * blocks);
  const deviation = Math.max(Math.hypot(noise.white, blockiness), smeared, LEAST_NOISE * spread);
  const ratio = deviation / Math.max(roughnessOf(picture), deviation / 2);
  const share = 1.25 * mass * sharpness ** 0.8 * ratio * reliefBy(chroma, noise);
  return loss === "l1" ? share : (share * deviation) / unitOf(picture, loss);
}
