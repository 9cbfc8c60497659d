import { refuse } from "../input/refuse.js";
import { checkLimit, limits } from "../limits.js";

/** A picture from a file, turned upright if its EXIF data say so. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** 1 for grey and 3 for RGB, and one more with opacity. */
  readonly channels: number;
  /** Interleaved by pixel, row by row, on [0, 1]. */
  readonly data: Float64Array;
  /** Whether the last channel is opacity. */
  readonly hasAlpha: boolean;
  /** The bits a sample that hold the picture without loss. */
  readonly bitDepth: 8 | 16;
  /** The ICC profile that says which colours the samples stand for. */
  readonly profile?: Uint8Array;
}

export function checkSize(width: number, height: number, channels: number): void {
  const claim = `the header claims ${width}×${height} pixels`;
  if (width === 0 || height === 0) refuse(claim);
  checkLimit(width * height * channels, limits.entries, `${claim}: the number of samples`);
}

export function refuseShortFile(width: number, height: number): never {
  return refuse(`the file is cut short: it does not hold the ${width}×${height} pixels it claims`);
}
