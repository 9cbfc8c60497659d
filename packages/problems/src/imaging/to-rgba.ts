import { InputError } from "@grpda/linalg";
import { checkNotWashedOut, whiteOf } from "@grpda/linalg/internal";
import { checkFlat, type ImageLike, shapeOf, toPicture } from "./image.js";

/**
 * The bytes of a grey or colour image as a canvas takes them.
 *
 * @example
 * context.putImageData(new ImageData(toRgba(image), image.width, image.height), 0, 0);
 */
export function toRgba(image: ImageLike): Uint8ClampedArray<ArrayBuffer> {
  const { grid, samples, alpha } = toPicture(image, "image", {
    white: whiteOf(shapeOf(image, "image").data),
  });
  checkFlat(grid, "image");
  checkNotWashedOut(samples, 1);
  const { width, height, channels } = grid;
  if (channels !== 1 && channels !== 3) {
    throw new InputError("image", `image has ${channels} colour channels, but must have 1 or 3`);
  }
  const bytes = new Uint8ClampedArray(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let k = 0; k < 3; k++)
      bytes[4 * pixel + k] = 255 * samples[channels * pixel + (k % channels)];
    bytes[4 * pixel + 3] = 255 * (alpha?.[pixel] ?? 1);
  }
  return bytes;
}
