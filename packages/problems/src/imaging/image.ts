import { InputError } from "@grpda/linalg";
import { checkChoice, checkCount, checkList, isList, show, whiteOf } from "@grpda/linalg/internal";
import { type Range, rangeOf } from "./range.js";

/** A picture or a stack. Its samples are interleaved by pixel, row by row, slice by slice, with white at 1. */
export interface Image {
  readonly width: number;
  readonly height: number;
  /** The number of slices. Only a stack has it. */
  readonly depth?: number;
  readonly channels: number;
  readonly data: Float64Array;
  /** Whether the last channel is opacity, which is passed through untouched. */
  readonly hasAlpha: boolean;
}

/**
 * An {@link Image}, a browser's `ImageData`, or a list of numbers for a signal in one dimension.
 * `height` is 1 by default. Without `channels`, four samples a pixel are RGBA, and else there is one.
 * Pixels that are bytes, as in an `ImageData` or a `Buffer`, have white at 255.
 */
export type ImageLike =
  | ArrayLike<number>
  | {
      readonly width: number;
      readonly height?: number;
      readonly depth?: number;
      readonly channels?: number;
      readonly data: ArrayLike<number>;
      readonly hasAlpha?: boolean;
    };

export interface Grid {
  readonly width: number;
  readonly height: number;
  /** At least 2, and left out for a picture. */
  readonly depth?: number;
  readonly channels: number;
}

export const sampleCount = ({ width, height, depth = 1, channels }: Grid): number =>
  width * height * depth * channels;

/** A checked image, with its opacity set aside. `samples` may be the caller's own: never change it. */
export interface Picture {
  readonly grid: Grid;
  readonly samples: Float64Array;
  readonly alpha?: Float64Array;
}

export interface RangedPicture extends Picture {
  readonly range: Range;
}

/** Squares of samples, and their sums, stay well within double precision. */
const LARGEST = 1e100;
const FAINTEST = 1e-100;

interface Reading {
  /** Tells of the pixels that may hold anything, NaN included. They become 0. */
  readonly isIgnored?: (pixel: number) => boolean;
  /** The value that becomes 1, in place of the one that the kind of array suggests. */
  readonly white?: number;
}

const dataOf = (image: ImageLike): ArrayLike<number> => (isList(image) ? image : image?.data) ?? [];

/** Unlike `instanceof`, the tag also knows the arrays of another frame. */
export const isImageData = (image: ImageLike): boolean =>
  Object(dataOf(image))[Symbol.toStringTag] === "Uint8ClampedArray";

/** Bytes are pixels, unless they are a bare list. Wider whole numbers may be counts, and keep their values. */
function whiteIn(image: ImageLike): number {
  return isImageData(image) || (!isList(image) && whiteOf(image.data) === 255) ? 255 : 1;
}

export function toPicture(
  image: ImageLike,
  argument = "image",
  reading: Reading = {},
): RangedPicture {
  const { data, hasAlpha, ...shape } = shapeOf(image, argument);
  const { width, height, depth, channels } = shape;
  const { isIgnored, white = whiteIn(image) } = reading;
  const colours = hasAlpha ? channels - 1 : channels;
  const grid = { ...shape, channels: colours };
  // A typed array with nothing to set aside needs only quick passes, unless they find a bad sample.
  const isPlain =
    ArrayBuffer.isView(data) && !hasAlpha && !isIgnored && typeof data[0] === "number";
  const isReady = isPlain && data instanceof Float64Array;
  const samples = isReady ? data : new Float64Array(sampleCount(grid));
  const alpha = hasAlpha ? new Float64Array(data.length / channels) : undefined;
  if (isPlain && !isReady) samples.set(data);
  for (let i = 0; isPlain && white !== 1 && i < samples.length; i++) samples[i] /= white;
  const known = isPlain ? rangeOf(samples) : undefined;
  const isSound = known !== undefined && Math.max(-known[0], known[1]) <= LARGEST;
  for (let pixel = 0, i = 0; i < data.length && !isSound; pixel++) {
    for (let channel = 0; channel < channels; channel++, i++) {
      if (channel < colours && isIgnored?.(pixel)) continue;
      const value = data[i];
      if (!(Number.isFinite(value) && Math.abs(value) <= LARGEST)) {
        const slice = depth ? `slice ${Math.floor(pixel / width / height)}, ` : "";
        const place = `${slice}row ${Math.floor(pixel / width) % height}, column ${pixel % width}`;
        const problem = Number.isFinite(value) ? "is beyond 1e100" : "is not a finite number";
        throw new InputError(
          argument,
          `${argument}.data[${i}] (${place}) is ${show(value)}, which ${problem}`,
        );
      }
      if (alpha && channel === colours) alpha[pixel] = value / white;
      else if (!isReady) samples[pixel * colours + channel] = value / white;
    }
  }
  const range = known ?? rangeOf(samples);
  const brightest = Math.max(-range[0], range[1]);
  if (brightest > 0 && brightest < FAINTEST) {
    const found = `its largest sample has the size ${brightest}`;
    throw new InputError(argument, `${argument} is fainter than 1e-100 (${found}): scale it up`);
  }
  return { grid, samples, alpha, range };
}

/** Checks all but the values of an image, and fills in what it leaves out. */
export function shapeOf(
  image: ImageLike,
  argument: string,
): Omit<Image, "data"> & { readonly data: ArrayLike<number> } {
  const isRows = isList(image) && isList(image[0]);
  if (typeof image !== "object" || image === null || isRows) {
    const form = "{ width, height, channels, data } or a list of numbers";
    const found = isRows ? "an array of rows" : show(image);
    throw new InputError(argument, `${argument} must be ${form}, not ${found}`);
  }
  if (isList(image)) return shapeOf({ width: image.length, data: image }, argument);
  const { width, height = 1, data } = image;
  checkCount(width, argument, `${argument}.width`);
  checkCount(height, argument, `${argument}.height`);
  checkList(data, argument, `${argument}.data`);
  // Other libraries call the bits of a sample its depth. Such data hold one slice.
  const depth = data.length === width * height * (image.channels ?? 1) ? 1 : (image.depth ?? 1);
  checkCount(depth, argument, `${argument}.depth`);
  const pixels = width * height * depth;
  const isRgba = data.length === 4 * pixels;
  const { channels = isRgba ? 4 : 1 } = image;
  const isImageData = isRgba && (image.channels === undefined || whiteIn(image) === 255);
  const { hasAlpha = isImageData } = image;
  checkCount(channels, argument, `${argument}.channels`);
  checkChoice(hasAlpha, `${argument}.hasAlpha`, channels > 1 ? [true, false] : [false]);
  const shape = { width, height, ...(depth > 1 && { depth }), channels };
  if (data.length !== pixels * channels) {
    const sides = Object.entries(shape)
      .map((side) => side.join(" "))
      .join(", ");
    throw new InputError(
      argument,
      `${argument}.data has ${data.length} entries but needs ${pixels * channels} (${sides})`,
    );
  }
  return { ...shape, data, hasAlpha };
}

/** For what works on one picture at a time. */
export function checkFlat({ depth }: Pick<Grid, "depth">, argument: string): void {
  if (!depth) return;
  throw new InputError(
    argument,
    `${argument} is a stack of ${depth} slices, but must be one picture`,
  );
}

/** The image with these samples, and the picture's shape and opacity. */
export function toImage({ grid, alpha }: Omit<Picture, "samples">, samples: Float64Array): Image {
  if (!alpha) return { ...grid, data: samples, hasAlpha: false };
  const data = new Float64Array(samples.length + alpha.length);
  for (let pixel = 0, from = 0, to = 0; pixel < alpha.length; pixel++) {
    for (let channel = 0; channel < grid.channels; channel++) data[to++] = samples[from++];
    data[to++] = alpha[pixel];
  }
  return { ...grid, channels: grid.channels + 1, data, hasAlpha: true };
}
