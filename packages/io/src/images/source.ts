import { InputError } from "@grpda/linalg";
import {
  checkChoice,
  checkCount,
  checkList,
  checkNotWashedOut,
  checkNumber,
  isList,
  notFinite,
  show,
  whiteOf,
} from "@grpda/linalg/internal";
import { profileFor, type Raster } from "./raster.js";
import { kindOf, SAMPLE_TYPES, type SampleType, sizeOf, whiteFor } from "./sample-types.js";

/**
 * What the writers take: a {@link Raster}, the `image` of a result, or a browser's `ImageData`.
 * Bytes have white at 255, and are RGBA if there are four a pixel. A `Uint16Array` has white at
 * 65,535. Other numbers have white at 1. By default there is one channel.
 */
export interface ImageSource extends Partial<Omit<Raster, "width" | "height" | "data">> {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
}

export interface CheckedImage extends ImageSource {
  readonly depth: number;
  readonly channels: number;
  /** The value in `data` that stands for 1. */
  readonly white: number;
}

const isPositive = (value: number): boolean => value > 0 && value < Infinity;

function checkImage(image: ImageSource): CheckedImage {
  if (typeof image !== "object" || image === null) {
    const form = "{ width, height, channels, data }";
    throw new InputError("image", `image must be ${form}, not ${show(image)}`);
  }
  const { width, height, data } = image;
  checkCount(width, "image", "image.width");
  checkCount(height, "image", "image.height");
  checkList(data, "image", "image.data");
  // Other libraries call the bits of a sample its depth. Such data hold one slice.
  const depth = data.length === width * height * (image.channels ?? 1) ? 1 : (image.depth ?? 1);
  checkCount(depth, "image", "image.depth");
  const white = whiteOf(data);
  const pixels = width * height * depth;
  const { channels = white === 255 && data.length === 4 * pixels ? 4 : 1 } = image;
  checkCount(channels, "image", "image.channels");
  if (data.length !== pixels * channels) {
    const needed = [width, height, ...(depth > 1 ? [depth] : []), channels].join("×");
    throw new InputError("image", `image.data has ${data.length} entries but needs ${needed}`);
  }
  for (let i = 0; i < data.length; i++) {
    if (!Number.isFinite(data[i])) throw notFinite("image", `image.data[${i}]`, data[i]);
  }
  checkMetadata(image);
  return {
    ...image,
    width,
    height,
    depth,
    channels,
    data,
    white,
    profile: profileFor(channels, image.profile),
  };
}

function checkMetadata(image: ImageSource): void {
  const { spacing, chromaticities, profile, unit } = image;
  checkChoice(image.bitDepth, "image.bitDepth", [8, 16]);
  checkChoice(image.sampleType, "image.sampleType", SAMPLE_TYPES);
  checkNumber(
    image.gamma,
    "image.gamma",
    "from 0.00001 to 10000",
    (value) => value >= 1e-5 && value <= 1e4,
  );
  const holds = (
    list: readonly number[],
    lengths: number[],
    isValid: (value: number) => boolean,
  ): boolean => isList(list) && lengths.includes(list.length) && Array.from(list).every(isValid);
  const rules: [name: string, isValid: boolean, expected: string][] = [
    ["spacing", !spacing || holds(spacing, [2, 3], isPositive), "two or three positive numbers"],
    [
      "chromaticities",
      !chromaticities || holds(chromaticities, [8], Number.isFinite),
      "eight numbers",
    ],
    ["profile", !profile || ArrayBuffer.isView(profile), "a Uint8Array"],
    ["unit", unit === undefined || typeof unit === "string", "a string"],
  ];
  for (const [name, isValid, expected] of rules) {
    if (!isValid) throw new InputError("image", `image.${name} must be ${expected}`);
  }
}

/** For a format that holds one picture, grey or RGB, perhaps with opacity, from black to white. */
export function checkDisplayable(source: ImageSource, format: string): CheckedImage {
  const image = checkImage(source);
  if (image.depth > 1) {
    const found = `image is a stack of ${image.depth} slices`;
    throw new InputError("image", `${found}, which a ${format} cannot hold: write a TIFF`);
  }
  checkChoice(image.channels, "image.channels", [1, 2, 3, 4]);
  checkNotWashedOut(image.data, image.white);
  return image;
}

/** For a format that holds any samples. They keep the type that they were read with. */
export function checkTyped(
  source: ImageSource,
  otherwise: SampleType,
): CheckedImage & { readonly sampleType: SampleType } {
  const image = checkImage(source);
  const { white, bitDepth = white === 1 ? undefined : white === 255 ? 8 : 16 } = image;
  const { sampleType = bitDepth ? (`uint${bitDepth}` as const) : otherwise } = image;
  if (whiteFor(kindOf(sampleType), 8 * sizeOf(sampleType)) > 1)
    checkNotWashedOut(image.data, white);
  return { ...image, sampleType };
}
