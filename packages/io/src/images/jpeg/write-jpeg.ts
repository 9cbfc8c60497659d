import { InputError } from "@grpda/linalg";
import { checkNumber, checkOptionNames } from "@grpda/linalg/internal";
import { bytesOf, joined } from "../byte-strings.js";
import { type CheckedImage, checkDisplayable, type ImageSource } from "../source.js";
import { forwardTransform, zigzag } from "./dct.js";
import { encodeScan } from "./encode.js";
import { Marker, PROFILE_LABEL } from "./segments.js";

export interface JpegOptions {
  /** From 1 to 100, on about the scale of other encoders. Default 95. */
  readonly quality?: number;
}

const LONGEST_SIDE = 65_535;
/** What is left of a segment after its length, the label, and the part's number and count. */
const PROFILE_PART = 65_519;
/** The `gamma` of sRGB, which viewers take a JPEG to have. */
const USUAL_GAMMA = 0.45455;
/** Y, Cb and Cr from R, G and B. */
const MIXES = [
  [0.299, 0.587, 0.114],
  [-0.168736, -0.331264, 0.5],
  [0.5, -0.418688, -0.081312],
];

/**
 * The bytes of a baseline JPEG, grey or with colour at full resolution. Samples are clipped to
 * [0, 1]. A JPEG has no opacity, so an alpha channel must be opaque throughout.
 */
export function writeJpeg(source: ImageSource, options: JpegOptions = {}): Uint8Array<ArrayBuffer> {
  const image = checkDisplayable(source, "JPEG");
  checkOptionNames(options, ["quality"]);
  const { quality = 95 } = options;
  checkNumber(quality, "quality", "from 1 to 100", (value) => value >= 1 && value <= 100);
  checkFits(image);
  const { width, height, profile = new Uint8Array(0) } = image;
  const ids = image.channels < 3 ? [1] : [1, 2, 3];
  const steps = stepsFor(quality);
  const { codes, data } = encodeScan(coefficientsOf(image, ids.length, steps), ids.length);
  const parts = Math.ceil(profile.length / PROFILE_PART);
  return joined([
    [0xff, Marker.start],
    segment(Marker.jfif, bytesOf("JFIF\0"), [1, 1, 0, 0, 1, 0, 1, 0, 0]),
    ...Array.from({ length: parts }, (_, k) => {
      const part = profile.subarray(k * PROFILE_PART, (k + 1) * PROFILE_PART);
      return segment(Marker.profile, bytesOf(PROFILE_LABEL), [k + 1, parts], part);
    }),
    segment(
      Marker.quantisationTables,
      [0],
      zigzag().map((place) => steps[place]),
    ),
    segment(
      Marker.baseline,
      [8],
      pair(height),
      pair(width),
      [ids.length],
      ...ids.map((id) => [id, 0x11, 0]),
    ),
    ...codes.map(({ counts, symbols }, k) =>
      segment(Marker.huffmanTables, [16 * k], counts, symbols),
    ),
    segment(Marker.scan, [ids.length], ...ids.map((id) => [id, 0]), [0, 63, 0]),
    data,
    [0xff, Marker.end],
  ]);
}

const pair = (value: number): number[] => [value >> 8, value & 255];

function segment(marker: number, ...parts: ArrayLike<number>[]): Uint8Array {
  const body = joined(parts);
  return joined([[0xff, marker], pair(body.length + 2), body]);
}

function checkFits({ width, height, channels, data, white, profile }: CheckedImage): void {
  const refuse = (reason: string): never => {
    throw new InputError("image", `${reason}: write a PNG or a TIFF`);
  };
  if (Math.max(width, height) > LONGEST_SIDE)
    refuse(`A JPEG has at most ${LONGEST_SIDE} pixels a side`);
  if (profile && profile.length > 255 * PROFILE_PART) refuse("The profile is too long for a JPEG");
  if (channels % 2 === 1) return;
  for (let i = channels - 1; i < data.length; i += channels) {
    if (data[i] < white) refuse("The picture is partly transparent, which a JPEG cannot be");
  }
}

/** Steps that grow with the frequency, where the eye sees less. Quality scales them as in libjpeg. */
function stepsFor(quality: number): Uint8Array {
  const scale = quality < 50 ? 50 / quality : 2 - quality / 50;
  return new Uint8Array(64).map((_, place) => {
    const frequency = Math.hypot(place >> 3, place & 7);
    return Math.min(Math.max(Math.round(scale * (12 + 1.2 * frequency ** 2)), 1), 255);
  });
}

/** The quantised blocks, with the channels of each side by side. The last pixel pads an edge. */
function coefficientsOf(image: CheckedImage, colours: number, steps: Uint8Array): Int16Array {
  const { width, height, channels, data, white, profile, gamma = USUAL_GAMMA } = image;
  const exponent = profile ? 1 : USUAL_GAMMA / gamma;
  const coefficients = new Int16Array(64 * colours * Math.ceil(width / 8) * Math.ceil(height / 8));
  const [levels, block] = [new Float64Array(64 * colours), new Float64Array(64)];
  for (let top = 0, at = 0; top < height; top += 8) {
    for (let left = 0; left < width; left += 8) {
      for (let k = 0; k < 64; k++) {
        const pixel =
          Math.min(top + (k >> 3), height - 1) * width + Math.min(left + (k & 7), width - 1);
        for (let c = 0; c < colours; c++) {
          const level = Math.min(Math.max(data[pixel * channels + c] / white, 0), 1);
          levels[64 * c + k] = 255 * (exponent === 1 ? level : level ** exponent) - 128;
        }
      }
      for (let c = 0; c < colours; c++) {
        const [red, green, blue] = MIXES[c];
        for (let k = 0; k < 64; k++) {
          block[k] =
            colours === 1
              ? levels[k]
              : red * levels[k] + green * levels[64 + k] + blue * levels[128 + k];
        }
        forwardTransform(block);
        for (let k = 0; k < 64; k++) coefficients[at++] = Math.floor(block[k] / steps[k] + 0.5);
      }
    }
  }
  return coefficients;
}
