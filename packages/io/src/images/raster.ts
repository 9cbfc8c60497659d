import { refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";
import type { SampleType } from "./sample-types.js";

/** A picture from a file, turned upright if its metadata say so, or a stack of pictures. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** The number of slices. Only a stack has it. */
  readonly depth?: number;
  /** 1 for grey and 3 for RGB, and one more with opacity. A microscope's file may have any number. */
  readonly channels: number;
  /**
   * Interleaved by pixel, row by row, slice by slice. Unsigned samples of up to 16 bits are scaled
   * to [0, 1]. Signed, wider and floating-point samples keep their values.
   */
  readonly data: Float64Array;
  /** Whether the last channel is opacity. */
  readonly hasAlpha: boolean;
  /** The bits a sample that a PNG needs for the picture, or 16 where it would need more. */
  readonly bitDepth: 8 | 16;
  /** How a TIFF or .npy file stored its samples. */
  readonly sampleType?: SampleType;
  /** The distance between pixels across, down and, in a stack, between slices. */
  readonly spacing?: readonly number[];
  /** The unit of `spacing`, such as "micron" or "inch". */
  readonly unit?: string;
  /** The ICC profile that says which colours the samples stand for. */
  readonly profile?: Uint8Array;
  /** A PNG's samples are the light to this power: 1 if they are linear, and 0.45455 as a rule. */
  readonly gamma?: number;
  /** A PNG's white, red, green and blue, each as x and y of CIE 1931. */
  readonly chromaticities?: readonly number[];
}

export const MAX_PROFILE_BYTES = 2 ** 24;

export function checkSize(width: number, height: number, samplesPerPixel: number): void {
  const claim = `the header claims ${width}×${height} pixels`;
  if (!(width * height * samplesPerPixel > 0)) refuse(claim);
  checkLimit(width * height * samplesPerPixel, limits.entries, `${claim}: the number of samples`);
}

export function refuseShortFile(width: number, height: number): never {
  return refuse(`the file is cut short: it does not hold the ${width}×${height} pixels it claims`);
}

/** The profile, unless it is for other channels than these, which no format allows. */
export function profileFor(channels: number, profile?: Uint8Array): Uint8Array | undefined {
  if (!profile?.length) return undefined;
  const space = String.fromCharCode(...profile.subarray(16, 20));
  return ["CMYK", "Lab ", channels < 3 ? "RGB " : "GRAY"].includes(space) ? undefined : profile;
}
