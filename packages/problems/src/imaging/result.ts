import type { Summary } from "@grpda/core";
import { type Image, type Picture, toImage } from "./image.js";
import type { Solution } from "./model.js";
import type { Prior } from "./regularizer.js";

export interface ImagingResult extends Summary {
  readonly image: Image;
  /** The weight that was used. */
  readonly weight: number;
  /** The dual point that certifies the image. */
  readonly dual: Float64Array;
}

/** The image is the start of x, which under TGV goes on with the slopes. */
export function resultOf(
  picture: Omit<Picture, "samples">,
  { weight }: Prior,
  { summary, x, y }: Solution,
): ImagingResult {
  const { width, height, channels } = picture.grid;
  const size = width * height * channels;
  return {
    ...summary,
    image: toImage(picture, x.length > size ? x.slice(0, size) : x),
    weight,
    dual: y,
  };
}
