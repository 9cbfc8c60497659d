import { InputError } from "@grpda/linalg";
import { checkChoice, checkCount, checkList, isList, show, whiteOf } from "@grpda/linalg/internal";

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

/** The least and the greatest value of a sample. */
export type Range = readonly [low: number, high: number];

export type Samples = Float64Array | Float32Array | Uint8Array | Uint8ClampedArray;

/**
 * A checked image, with its opacity set aside. The samples stay as narrow as they came, since a
 * large picture in doubles takes much memory. They may be the caller's own: never change them.
 */
export interface StoredPicture {
  readonly grid: Grid;
  readonly samples: Samples;
  /** The sample that stands for 1. Default 1. */
  readonly white?: number;
  readonly alpha?: Float64Array;
}

/** The same in doubles, with white at 1. */
export interface Picture extends StoredPicture {
  readonly samples: Float64Array;
  readonly white?: 1;
}

/** Its range has white at 1. */
export type Ranged<Kind> = Kind & { readonly range: Range };

/** Squares of samples, and their sums, stay well within double precision. */
const LARGEST = 1e100;
const FAINTEST = 1e-100;

interface Reading {
  /** Tells of the pixels that may hold anything, NaN included. They become 0. */
  readonly isIgnored?: (pixel: number) => boolean;
  /** The value that becomes 1, in place of the one that the kind of array suggests. */
  readonly white?: number;
}

/** Unlike `instanceof`, the tag also knows the arrays of another frame. */
const kindOf = (data: unknown): string => Object(data)[Symbol.toStringTag];

export const isImageData = (image: ImageLike): boolean =>
  kindOf(isList(image) ? image : image?.data) === "Uint8ClampedArray";

/** Bytes are pixels, unless they are a bare list. Wider whole numbers may be counts, and keep their values. */
function whiteIn(image: ImageLike): number {
  return isImageData(image) || (!isList(image) && whiteOf(image.data) === 255) ? 255 : 1;
}

export function toStored(
  image: ImageLike,
  argument = "image",
  reading: Reading = {},
): Ranged<StoredPicture> {
  const { data, hasAlpha, ...shape } = shapeOf(image, argument);
  const { width, height, depth, channels } = shape;
  const { isIgnored, white = whiteIn(image) } = reading;
  const colours = hasAlpha ? channels - 1 : channels;
  const grid = { ...shape, channels: colours };
  const alpha = hasAlpha ? new Float64Array(data.length / channels) : undefined;

  function refuse(i: number): never {
    const pixel = Math.floor(i / channels);
    const slice = depth ? `slice ${Math.floor(pixel / width / height)}, ` : "";
    const place = `${slice}row ${Math.floor(pixel / width) % height}, column ${pixel % width}`;
    const problem = Number.isFinite(data[i]) ? "is beyond 1e100" : "is not a finite number";
    const found = `${argument}.data[${i}] (${place}) is ${show(data[i])}`;
    throw new InputError(argument, `${found}, which ${problem}`);
  }

  function checkedCopy(): Samples {
    const copy = new (white === 255 ? Uint8Array : Float64Array)(sampleCount(grid));
    for (let pixel = 0, i = 0; i < data.length; pixel++) {
      const first = isIgnored?.(pixel) ? colours : 0;
      for (let channel = first; channel < channels; channel++) {
        const value = data[i + channel];
        if (!(typeof value === "number" && Math.abs(value) <= LARGEST)) refuse(i + channel);
        if (alpha && channel === colours) alpha[pixel] = value / white;
        else copy[pixel * colours + channel] = value;
      }
      i += channels;
    }
    return copy;
  }

  const isKept = !hasAlpha && !isIgnored && /^(Float32|Float64|Uint8)/.test(kindOf(data));
  const samples = isKept ? (data as Samples) : checkedCopy();
  const [low, high] = rangeOf(samples).map((end) => end / white);
  const brightest = Math.max(-low, high);
  if (!(brightest <= LARGEST)) refuse(samples.findIndex((value) => !(Math.abs(value) <= LARGEST)));
  if (brightest > 0 && brightest < FAINTEST) {
    const found = `its largest sample has the size ${brightest}`;
    throw new InputError(argument, `${argument} is fainter than 1e-100 (${found}): scale it up`);
  }
  return { grid, samples, white, alpha, range: [low, high] };
}

export function toPicture(...given: Parameters<typeof toStored>): Picture {
  const { grid, samples, white, alpha } = toStored(...given);
  return { grid, samples: inDoubles(samples, white), alpha };
}

/** The samples themselves, if they are doubles with white at 1. */
export function inDoubles(samples: Samples, white = 1): Float64Array {
  if (white === 1 && samples instanceof Float64Array) return samples;
  const doubles = new Float64Array(samples);
  for (let i = 0; white !== 1 && i < doubles.length; i++) doubles[i] /= white;
  return doubles;
}

/** NaN if a sample is. */
export function rangeOf(samples: Samples): Range {
  let low = samples[0];
  let high = low;
  for (let i = 0; i < samples.length; i++) {
    const sample = samples[i];
    if (sample >= low && sample <= high) continue;
    low = Math.min(low, sample);
    high = Math.max(high, sample);
  }
  return [low, high];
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
