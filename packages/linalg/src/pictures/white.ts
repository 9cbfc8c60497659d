import { InputError } from "../input-error.js";

/**
 * The value that stands for white among a picture's samples: the largest that bytes, or unsigned
 * 16-bit numbers, can hold, and 1 otherwise. Such an array of only zeros and ones is a mask.
 */
export function whiteOf(samples: ArrayLike<number>): number {
  // Unlike `instanceof`, the tag also knows the arrays of another frame or context.
  const kind = ArrayBuffer.isView(samples) && Reflect.get(samples, Symbol.toStringTag);
  if (kind === "Uint8ClampedArray") return 255;
  if (kind !== "Uint8Array" && kind !== "Uint16Array") return 1;
  for (let i = 0; i < samples.length; i++) {
    if (samples[i] > 1) return kind === "Uint8Array" ? 255 : 65_535;
  }
  return 1;
}

/** Fewer samples than these say nothing of a picture's scale. */
const TELLING = 16;

/** Refuses samples that are on another scale, such as 0 to 255, and would be clipped to a blank. */
export function checkNotWashedOut(samples: ArrayLike<number>, white: number): void {
  let beyond = 0;
  for (let i = 0; i < samples.length; i++) if (samples[i] > 2 * white) beyond++;
  if (samples.length < TELLING || 2 * beyond <= samples.length) return;
  throw new InputError(
    "image",
    "image would come out white, since most samples are above 2 and white is 1: scale them down",
  );
}
