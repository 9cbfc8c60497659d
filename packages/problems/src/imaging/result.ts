import type { SolvedBy, Summary } from "@grpda/core";
import { type Image, type Picture, sampleCount } from "./image.js";
import type { Solution } from "./solving/model.js";

export interface ImagingResult extends Summary {
  readonly image: Image;
  /** The weight that was used. */
  readonly weight: number;
  /** The dual point that certifies the image. */
  readonly dual: Float64Array;
}

type Frame = Pick<Picture, "grid" | "alpha">;

/** The image is the start of x, which under TGV goes on with the slopes. */
export function resultOf(
  picture: Frame,
  { weight }: { readonly weight: number },
  { summary, x, y }: Solution,
): ImagingResult {
  const size = sampleCount(picture.grid);
  const solvedBy: SolvedBy = summary.iterations > 0 ? "iteration" : "start";
  const result = {
    ...summary,
    solvedBy,
    image: toImage(picture, x.length > size ? x.slice(0, size) : x),
    weight,
  };
  if (y instanceof Float64Array) return { ...result, dual: y };
  // The dual of a large picture takes twice the memory of the picture, and is seldom looked at.
  let dual: Float64Array | undefined;
  return {
    ...result,
    get dual() {
      dual ??= new Float64Array(y);
      return dual;
    },
  };
}

/** The image with these samples, and the picture's shape and opacity. */
function toImage({ grid, alpha }: Frame, samples: Float64Array): Image {
  if (!alpha) return { ...grid, data: samples, hasAlpha: false };
  const data = new Float64Array(samples.length + alpha.length);
  for (let pixel = 0, from = 0, to = 0; pixel < alpha.length; pixel++) {
    for (let channel = 0; channel < grid.channels; channel++) data[to++] = samples[from++];
    data[to++] = alpha[pixel];
  }
  return { ...grid, channels: grid.channels + 1, data, hasAlpha: true };
}
