import { type Input, toBytes } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";
import { upright } from "../orientation.js";
import { checkSize, profileFor, type Raster, refuseShortFile } from "../raster.js";
import { storageFor, whiteFor } from "../sample-types.js";
import { Compression } from "./compression.js";
import { readArrangement } from "./description.js";
import { type Directory, readDirectories, refuseDamage } from "./directories.js";
import { ExtraSample, type PageFormat, Photometric, readFormat } from "./page.js";
import { Tiles } from "./samples.js";

/** The bits of the field subfileType that mark a thumbnail or a mask. */
const IS_AUXILIARY = 0b101;

/**
 * Reads a TIFF or BigTIFF, in strips or tiles, uncompressed or with LZW, Deflate, PackBits or JPEG.
 * Several pages are a stack. The channels and the spacing that ImageJ or OME describe are kept.
 */
export function readTiff(input: Input): Raster {
  const file = toBytes(input);
  const directories = readDirectories(file);
  if (directories[0].field("dngVersion"))
    refuse("the file is a camera's raw picture: develop it first");
  const pages = directories.filter((page) => (page.integer("subfileType", 0) & IS_AUXILIARY) === 0);
  if (pages.length === 0) pages.push(directories[0]);
  const [first] = pages;
  const format = readFormat(first);
  const {
    pages: count = pages.length,
    pagesPerSlice,
    isByChannel,
    spacing,
    unit,
  } = readArrangement(first, format.samples);
  // ImageJ may write one directory, and then the pixels of all pages in a row.
  const isRun = pages.length === 1 && first.integer("compression", 1) === Compression.none;
  if ((count !== pages.length && !isRun) || count % pagesPerSlice !== 0) {
    refuse(`the TIFF describes ${count} pages, but holds ${pages.length}`);
  }
  const colours = coloursOf(first, format);
  const [depth, channels] = [count / pagesPerSlice, pagesPerSlice * colours.channels];
  checkSize(format.width, format.height, depth * channels);
  const tiles = pages.map((page, k) => new Tiles(page, sameFormat(page, k, format)));
  const leastBytes = tiles.reduce((total, page) => total + page.leastBytes, 0);
  if ((leastBytes * count) / pages.length > file.length)
    refuseShortFile(format.width, format.height);

  const orientation = first.integer("orientation", 1);
  const { width, height, origin, perRow, perColumn } = upright(format, orientation);
  const data = new Float64Array(width * height * depth * channels);
  const pageBytes = format.height * Math.ceil((format.width * format.samples * format.bits) / 8);
  for (let k = 0; k < count; k++) {
    const [slice, part] = isByChannel
      ? [k % depth, Math.floor(k / depth)]
      : [Math.floor(k / pagesPerSlice), k % pagesPerSlice];
    const start = slice * width * height * channels + part * colours.channels;
    tiles[isRun ? 0 : k].forEachRow(
      (values, { row, column, first: sample, perPixel }) => {
        let to = start + channels * (origin + row * perRow + column * perColumn);
        for (let from = 0; from < values.length; to += channels * perColumn) {
          for (let s = sample; s < sample + perPixel; s++)
            colours.paint(values[from++], s, data, to);
        }
      },
      isRun ? k * pageBytes : 0,
    );
  }
  const hasAlpha = colours.alpha !== ExtraSample.unspecified && pagesPerSlice === 1;
  if (hasAlpha && colours.alpha === ExtraSample.premultipliedAlpha) divideByAlpha(data, channels);
  const profile = profileFor(channels, first.field("profile")?.bytes);
  const sides = spacing?.slice(0, depth > 1 ? 3 : 2);
  if (sides && orientation >= 5 && orientation <= 8) [sides[0], sides[1]] = [sides[1], sides[0]];
  return {
    width,
    height,
    ...(depth > 1 && { depth }),
    channels,
    data,
    hasAlpha,
    ...storageFor(format.kind, colours.bits ?? format.bits),
    ...(sides && { spacing: sides }),
    ...(unit && { unit }),
    ...(profile && { profile: new Uint8Array(profile) }),
  };
}

function sameFormat(page: Directory, index: number, format: PageFormat): PageFormat {
  if (JSON.stringify(readFormat(page)) === JSON.stringify(format)) return format;
  return refuse(
    `page ${index + 1} of the TIFF differs from the first in size or type, so they are no stack`,
  );
}

interface Colours {
  readonly channels: number;
  /** What the last channel is, as an `ExtraSample`. */
  readonly alpha: number;
  /** Those of a colour, where they are not those of a stored sample. */
  readonly bits?: number;
  /** Enters one stored sample of the pixel at `to`. A pixel's samples come in their order. */
  paint(value: number, sample: number, data: Float64Array, to: number): void;
}

function coloursOf(page: Directory, { samples, bits, kind, photometric }: PageFormat): Colours {
  const white = whiteFor(kind, bits);
  const extras = page.field("extraSamples");
  const alpha =
    extras?.count && samples > 1 ? extras.at(extras.count - 1) : ExtraSample.unspecified;
  if (photometric === Photometric.palette) return paletteOf(page, 2 ** bits);
  if (photometric === Photometric.inks) {
    const paint: Colours["paint"] = (value, sample, data, to) => {
      if (sample < 3) data[to + sample] = 1 - value / white;
      else if (sample > 3) data[to + sample - 1] = value / white;
      else for (let k = to; k < to + 3; k++) data[k] *= 1 - value / white;
    };
    return { channels: samples - 1, alpha: samples > 4 ? alpha : ExtraSample.unspecified, paint };
  }
  const isInverted = photometric === Photometric.whiteIsZero;
  return {
    channels: samples,
    alpha,
    paint(value, sample, data, to): void {
      data[to + sample] = (isInverted && sample === 0 ? white - value : value) / white;
    },
  };
}

/** The map lists all reds, then the greens, then the blues. One of greys gives a grey picture. */
function paletteOf(page: Directory, size: number): Colours {
  const map = page.field("colourMap") ?? refuseDamage("it has no palette");
  const entries = new Float64Array(3 * size).map((_, i) => map.at(i));
  // Writers fill the low byte with zeros, or repeat the high one, or use the low one alone.
  const white = entries.every((entry) => entry < 256)
    ? 255
    : entries.every((entry) => entry % 256 === 0)
      ? 65_280
      : 65_535;
  const channels = entries.every((entry, i) => entry === entries[i % size]) ? 1 : 3;
  return {
    channels,
    bits: entries.every((entry) => (255 * entry) % white === 0) ? 8 : 16,
    alpha: ExtraSample.unspecified,
    paint(index, _sample, data, to): void {
      for (let k = 0; k < channels; k++) data[to + k] = entries[k * size + index] / white;
    },
  };
}

function divideByAlpha(data: Float64Array, channels: number): void {
  for (let last = channels - 1; last < data.length; last += channels) {
    for (let i = last + 1 - channels; i < last; i++) data[i] /= data[last] || 1;
  }
}
