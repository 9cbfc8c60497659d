import type { Progress, Summary } from "@grpda/core";
import { denoise, type Image, inpaint, toRgba } from "@grpda/problems";
import { seeded } from "../random.js";
import { throttled } from "../worker/throttle.js";

export interface RestoreRequest {
  image: Image;
  addsNoise: boolean;
  /** Undefined lets the library choose. */
  weight: number | undefined;
  /** 1 for each pixel to fill in. Without a mask the picture is denoised. */
  mask: Uint8Array | undefined;
}

export type Pixels = ReturnType<typeof toRgba>;

const NOISE = 0.1;
/** Looser than the library's: the slider should answer soon, and the eye gains little after this. */
const DENOISING_TOLERANCE = 1e-4;

function withNoise(image: Image): Image {
  const { normal } = seeded(1);
  const isOpacity = (i: number): boolean => image.hasAlpha && (i + 1) % image.channels === 0;
  const data = image.data.map((value, i) => (isOpacity(i) ? value : value + NOISE * normal()));
  return { ...image, data };
}

export function restorePicture(
  { image, addsNoise, weight, mask }: RestoreRequest,
  report: (update: { given: Pixels } | Progress) => void,
): Summary & { weight: number; restored: Pixels } {
  const given = addsNoise ? withNoise(image) : image;
  report({ given: toRgba(given) });
  const options = { weight, onProgress: throttled(report) };
  const result = mask
    ? inpaint(given, { ...options, mask })
    : denoise(given, { ...options, tolerance: DENOISING_TOLERANCE });
  const { image: restored, dual: _dual, ...summary } = result;
  return { ...summary, restored: toRgba(restored) };
}
