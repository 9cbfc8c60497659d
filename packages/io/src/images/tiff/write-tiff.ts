import { InputError } from "@grpda/linalg";
import { viewOf } from "../../input/bytes.js";
import { bytesOf, joined } from "../byte-strings.js";
import { kindOf, packSamples, sizeOf } from "../sample-types.js";
import { type CheckedImage, checkTyped, type ImageSource } from "../source.js";
import { Compression } from "./compression.js";
import { UNITS } from "./description.js";
import { Tag, type TagName } from "./directories.js";
import { ExtraSample, KINDS, Photometric } from "./page.js";

interface Field {
  readonly type: number;
  readonly count: number;
  readonly bytes: Uint8Array;
}

type Fields = Partial<Record<TagName, Field>>;

const HEADER_BYTES = 8;
const LARGEST_OFFSET = 2 ** 32 - 1;

const shorts = (values: number[]): Field => ({
  type: 3,
  count: values.length,
  bytes: new Uint8Array(Uint16Array.from(values).buffer),
});
const long = (value: number): Field => ({
  type: 4,
  count: 1,
  bytes: new Uint8Array(Uint32Array.of(value).buffer),
});
const opaque = (type: number, bytes: Uint8Array): Field => ({ type, count: bytes.length, bytes });

function fraction(value: number): Field {
  const denominator = Math.min(
    Math.max(10 ** Math.floor(Math.log10(LARGEST_OFFSET / value)), 1),
    1e9,
  );
  const numerator = Math.min(Math.round(value * denominator), LARGEST_OFFSET);
  return {
    type: 5,
    count: 1,
    bytes: new Uint8Array(Uint32Array.of(numerator, denominator).buffer),
  };
}

/**
 * The bytes of an uncompressed TIFF, with a page for each slice, and the spacing as ImageJ reads it.
 * The samples are of `sampleType`, or else `bitDepth`, or else "float32".
 */
export function writeTiff(source: ImageSource): Uint8Array<ArrayBuffer> {
  const image = checkTyped(source, "float32");
  const { width, height, depth, channels, sampleType, profile } = image;
  const { hasAlpha = channels === 2 || channels === 4 } = image;
  const colours = channels - (hasAlpha ? 1 : 0);
  // Other channels than grey and RGB, and those of a deep stack, get a page each, as ImageJ wants.
  const isSplit =
    !hasAlpha && channels > 1 && (channels !== 3 || (depth > 1 && sampleType !== "uint8"));
  const [pagesPerSlice, samples] = isSplit ? [channels, 1] : [1, channels];
  const size = sizeOf(sampleType);
  const packed = packSamples(image, sampleType);
  const pixels = isSplit ? splitChannels(packed, size, width * height, channels) : packed;
  const pageBytes = width * height * samples * size;
  const isRgb = colours === 3 && !isSplit;
  const extras = new Array(samples - (isRgb ? 3 : 1)).fill(ExtraSample.unspecified);
  if (hasAlpha) extras.fill(ExtraSample.alpha, -1);
  const common: Fields = {
    width: long(width),
    height: long(height),
    bitsPerSample: shorts(new Array(samples).fill(8 * size)),
    compression: shorts([Compression.none]),
    photometric: shorts([isRgb ? Photometric.rgb : Photometric.blackIsZero]),
    samplesPerPixel: shorts([samples]),
    rowsPerStrip: long(height),
    stripByteCounts: long(pageBytes),
    xResolution: fraction(1 / (image.spacing?.[0] ?? 1)),
    yResolution: fraction(1 / (image.spacing?.[1] ?? 1)),
    resolutionUnit: shorts([image.spacing ? Math.max(UNITS.indexOf(image.unit), 1) : 1]),
    ...(extras.length > 0 && { extraSamples: shorts(extras) }),
    sampleFormat: shorts(new Array(samples).fill(KINDS.indexOf(kindOf(sampleType)))),
  };
  const description = describe(image, pagesPerSlice);
  const firstOnly: Fields = {
    ...(description && { description: opaque(2, bytesOf(`${description}\0`)) }),
    ...(profile && !isSplit && { profile: opaque(7, profile) }),
  };
  // ImageJ needs the pixels of all pages in a row, so the directories come after them.
  let at = HEADER_BYTES + pixels.length + (pixels.length % 2);
  const parts = [bytesOf("II*\0"), long(at).bytes, pixels, new Uint8Array(pixels.length % 2)];
  for (let k = 0, count = depth * pagesPerSlice; k < count; k++) {
    const fields = {
      ...common,
      ...(k === 0 && firstOnly),
      stripOffsets: long(HEADER_BYTES + k * pageBytes),
    };
    parts.push(directory(fields, at, k === count - 1));
    at += parts[parts.length - 1].length;
  }
  if (at > LARGEST_OFFSET)
    throw new InputError("image", "image needs more than the 4 GiB of a TIFF");
  return joined(parts);
}

/** The description of ImageJ, where the TIFF's own fields do not say all. */
function describe(
  { depth, spacing, unit }: CheckedImage,
  pagesPerSlice: number,
): string | undefined {
  if (depth * pagesPerSlice === 1 && (!spacing || UNITS.includes(unit))) return undefined;
  const escaped = (letter: string): string =>
    `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const entries = {
    ImageJ: "1.11a",
    images: depth * pagesPerSlice,
    ...(pagesPerSlice > 1 && { channels: pagesPerSlice, hyperstack: true, mode: "composite" }),
    // Slices with a unit and no spacing would be read as one unit apart.
    ...(depth > 1 && { [unit && spacing?.length === 2 ? "frames" : "slices"]: depth }),
    ...(spacing && unit && { unit: unit.replace(/[^ -~]/g, escaped) }),
    ...(spacing?.length === 3 && { spacing: spacing[2] }),
  };
  return Object.entries(entries)
    .map(([key, value]) => `${key}=${value}\n`)
    .join("");
}

/** Within each slice, one channel after another. */
function splitChannels(
  packed: Uint8Array,
  size: number,
  area: number,
  channels: number,
): Uint8Array {
  const planes = new Uint8Array(packed.length);
  for (let slice = 0, to = 0; slice < packed.length; slice += area * channels * size) {
    for (let channel = 0; channel < channels; channel++) {
      for (let pixel = 0; pixel < area; pixel++) {
        const from = slice + (pixel * channels + channel) * size;
        for (let k = 0; k < size; k++) planes[to++] = packed[from + k];
      }
    }
  }
  return planes;
}

/** The entries in the order of their tags, the place of the next directory, and the long values. */
function directory(fields: Fields, at: number, isLast: boolean): Uint8Array {
  const entries = Object.entries(fields)
    .map(([name, field]) => ({ tag: Tag[name as TagName], ...field }))
    .sort((a, b) => a.tag - b.tag);
  const table = new Uint8Array(6 + 12 * entries.length);
  const view = viewOf(table);
  const parts: Uint8Array[] = [table];
  let end = at + table.length;
  view.setUint16(0, entries.length, true);
  for (const [k, { tag, type, count, bytes }] of entries.entries()) {
    table.set(
      joined([
        shorts([tag, type]).bytes,
        long(count).bytes,
        bytes.length <= 4 ? bytes : long(end).bytes,
      ]),
      2 + 12 * k,
    );
    if (bytes.length <= 4) continue;
    parts.push(bytes, new Uint8Array(bytes.length % 2));
    end += bytes.length + (bytes.length % 2);
  }
  view.setUint32(table.length - 4, isLast ? 0 : end, true);
  return joined(parts);
}
