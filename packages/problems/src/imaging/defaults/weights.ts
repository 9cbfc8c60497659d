// The default weights, for "tv" on one channel. docs/imaging-defaults.md says how their constants were fitted.

import { norm, type SliceBlur } from "@grpda/linalg/internal";
import type { Ranged, StoredPicture } from "../image.js";
import { massOf, totalOf } from "../models/blur.js";
import type { ImageLoss } from "../models/losses.js";
import { type Noise, noiseOf, textureOf } from "./noise.js";
import { blockinessOf, meanOf, reblurred, roughnessOf } from "./statistics.js";

/** Even a clean picture has been rounded, as a rule to 8 bits. */
const LEAST_NOISE = 1 / 255 / Math.sqrt(12);

/** Near the mean m of the counts, the Poisson loss is the squared loss over m. */
export function unitOf(picture: StoredPicture, loss: ImageLoss): number {
  return (loss === "poisson" && meanOf(picture)) || 1;
}

export function denoisingWeight(
  picture: Ranged<StoredPicture>,
  loss: ImageLoss,
  chroma: number,
): number {
  // A sample of a signal has fewer neighbours to be held by.
  const factor = picture.grid.width === 1 || picture.grid.height === 1 ? 3 : 1;
  if (loss === "l1") return 0.75 * factor;
  const noise = noiseOf(picture);
  const weight = Math.max(againstWhite(noise, picture), againstSmeared(noise));
  return weight && (factor * weight * reliefBy(chroma, noise)) / unitOf(picture, loss);
}

/** A weight is about the noise, and less once that is as faint as the detail that would go with it. */
const sparing = (noise: number, detail: number): number =>
  noise && noise * (noise / (noise + detail));

function againstWhite({ white, smeared, belief, contrast }: Noise, picture: StoredPicture): number {
  // Texture counts only if it reaches into the flattest patches too.
  const doubted = 0.8 * (1 - belief) * smeared.brightness;
  const detail = doubted > contrast / 60 ? Math.min(doubted, 2 * textureOf(picture, white)) : 0;
  return sparing(white, Math.max(contrast / 60, detail));
}

function againstSmeared({ smeared, belief, prominence, contrast }: Noise): number {
  const strength = Math.hypot(1.6 * smeared.brightness, 1.1 * smeared.colour);
  return belief * prominence ** 0.75 * sparing(strength, contrast / 60);
}

/** Where colour counts more the weight may be less, and most so where white noise fills its channels. */
function reliefBy(chroma: number, { white, contrast }: Noise): number {
  return chroma ** -(0.15 + (0.8 * white) / (white + contrast / 8 || 1));
}

/** No wider blur is taken to say more of what is noise. A Gaussian of 3.5 pixels has this norm. */
const LEAST_SHARPNESS = 0.08;
/** With this damping a picture stays as it is. */
const MOST_DAMPING = 100;

/**
 * The most probable picture under a Laplace prior has the weight σ² / mean |∇u|. Smeared noise asks
 * for more, and the wider the blur the surer it is that such noise is not detail.
 *
 * The damping grows where little can be gained: as the blur changes the picture less than its
 * errors do. All that may be smeared noise counts among them, since sharpening that does most harm.
 */
export function deblurringDefaults(
  picture: Ranged<StoredPicture>,
  blur: SliceBlur,
  loss: ImageLoss,
  { chroma, spread }: { chroma: number; spread: number },
): { weight: number; damping: number } {
  const noise = noiseOf(picture);
  const { white, smeared, belief, prominence } = noise;
  const mass = massOf(blur);
  const sharpness = (Math.sqrt(totalOf(blur, (entry) => entry ** 2)) * norm(blur.axial)) / mass;
  const blocks = blockinessOf(picture);
  // Under a slight blur, much of JPEG's error is lost detail, which no weight brings back.
  const blockiness = (0.82 - 0.42 * sharpness) * blocks;
  const deviation = Math.max(Math.hypot(white, Math.max(blockiness, 0)), LEAST_NOISE * spread);
  const ratio = deviation / Math.max(roughnessOf(picture), deviation / 2);
  const forWhite = 0.35 * sharpness ** 0.25 * ratio * deviation;
  const { change, level } = reblurred(picture, blur);
  // Smeared noise looks like blurred texture, but leaves a floor above the rounding, or JPEG's steps.
  // Rounding has the variance level²/12, and a little more is allowed for the estimate's error.
  const floor = Math.sqrt(Math.max(white ** 2 + (blocks / 3) ** 2 - level ** 2 / 10, 0));
  const suspect = Math.min(smeared.brightness, 7 * floor);
  const trust = (suspect / smeared.brightness || 0) * belief ** 0.25 * prominence ** 0.75;
  const strength = Math.hypot(0.13 * smeared.brightness, 0.25 * smeared.colour);
  const forSmeared =
    (trust * sparing(strength, spread / 60)) / Math.max(sharpness, LEAST_SHARPNESS);
  const errors = Math.hypot(deviation, 0.85 * blocks, 1.15 * level, 2 * suspect);
  const damping = Math.min(0.013 * sharpness ** 0.58 * (errors / change) ** 2.5, MOST_DAMPING);
  // There more smoothing is the safer mistake, too.
  const caution = 1 + (90 * damping) / (1 + 40 * damping);
  const weight = mass * Math.max(forWhite, forSmeared) * caution * reliefBy(chroma, noise);
  return {
    weight: weight / (loss === "l1" ? deviation : unitOf(picture, loss)),
    damping: mass ** 2 * damping,
  };
}
