import { Inflate } from "pako";
import { concatenate, type Input, toBytes } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { upright } from "./orientation.js";
import { splitChunks } from "./png-chunks.js";
import { Filter, predict } from "./png-filters.js";
import { checkSize, type Raster, refuseShortFile, viewOf } from "./raster.js";

const INDEXED = 3;
/** By colour type: the samples in a pixel, and the bits that a sample may have. */
const COLOUR_TYPES: Record<number, [samples: number, depths: number[]]> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  3: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
};
type Pass = readonly [left: number, top: number, across: number, down: number];
// biome-ignore format: one table
const ADAM7: readonly Pass[] = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];
const MAX_PROFILE_BYTES = 2 ** 24;

interface Header {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly isIndexed: boolean;
  readonly samples: number;
  readonly passes: readonly Pass[];
}

/** Turns the stored samples of one pixel into `channels` values. */
interface Painter {
  readonly channels: number;
  paint(line: Uint16Array, from: number, data: Float64Array, to: number): void;
}

/**
 * Reads a PNG of any colour type and depth, interlaced or not. A palette becomes grey or RGB, and a
 * transparent colour becomes an alpha channel. Of an animation it reads the still picture.
 */
export function readPng(input: Input): Raster {
  const chunks = splitChunks(toBytes(input), ["IHDR", "PLTE", "tRNS", "IDAT", "iCCP", "eXIf"]);
  const find = (type: string): Uint8Array | undefined =>
    chunks.find((chunk) => chunk.type === type)?.body;
  const header = readHeader(find("IHDR"));
  const { channels, paint } = header.isIndexed
    ? palettePainter(find("PLTE"), find("tRNS"))
    : directPainter(header, find("tRNS"));
  checkSize(header.width, header.height, channels);
  const stream = chunks.filter(({ type }) => type === "IDAT").map(({ body }) => body);
  const lines = unpackLines(header, concatenate(stream));

  const { width, height, origin, perRow, perColumn } = upright(
    header.width,
    header.height,
    find("eXIf"),
  );
  const data = new Float64Array(width * height * channels);
  forEachLine(header, lines, (line, row, [left, , across]) => {
    for (
      let column = left, from = 0;
      column < header.width;
      column += across, from += header.samples
    ) {
      paint(line, from, data, channels * (origin + row * perRow + column * perColumn));
    }
  });
  const profile = readProfile(find("iCCP"), channels);
  const bitDepth = header.depth === 16 ? 16 : 8;
  return {
    width,
    height,
    channels,
    data,
    hasAlpha: channels % 2 === 0,
    bitDepth,
    ...(profile && { profile }),
  };
}

function readHeader(body: Uint8Array | undefined): Header {
  if (body?.length !== 13) return refuse("the PNG has no header");
  const [depth, colourType, compression, filtering, interlacing] = body.subarray(8);
  const [samples, depths] = COLOUR_TYPES[colourType] ?? [0, []];
  if (!depths.includes(depth)) refuse(`no PNG has colour type ${colourType} with ${depth} bits`);
  if (compression !== 0 || filtering !== 0 || interlacing > 1) {
    refuse("the PNG's header names an unknown method of compression, filtering or interlacing");
  }
  const [width, height] = [0, 4].map((at) => viewOf(body).getUint32(at));
  const passes =
    interlacing === 1 ? ADAM7.filter(([left]) => left < width) : [[0, 0, 1, 1] as const];
  return { width, height, depth, isIndexed: colourType === INDEXED, samples, passes };
}

function directPainter({ samples, depth }: Header, key: Uint8Array | undefined): Painter {
  const white = 2 ** depth - 1;
  const hasKey = samples % 2 === 1 && key?.length === 2 * samples;
  const clear = hasKey
    ? Array.from({ length: samples }, (_, k) => viewOf(key).getUint16(2 * k))
    : [];
  return {
    channels: hasKey ? samples + 1 : samples,
    paint(line, from, data, to): void {
      for (let k = 0; k < samples; k++) data[to + k] = line[from + k] / white;
      if (hasKey) data[to + samples] = clear.every((value, k) => value === line[from + k]) ? 0 : 1;
    },
  };
}

function palettePainter(
  palette: Uint8Array | undefined,
  opacities: Uint8Array | undefined,
): Painter {
  if (!palette || palette.length % 3 !== 0)
    return refuse("the PNG's palette is missing or damaged");
  const colours = palette.every((value, i) => value === palette[i - (i % 3)]) ? 1 : 3;
  return {
    channels: opacities ? colours + 1 : colours,
    paint(line, from, data, to): void {
      const index = line[from];
      if (3 * index >= palette.length)
        refuse(`the PNG uses colour ${index}, which its palette lacks`);
      for (let k = 0; k < colours; k++) data[to + k] = palette[3 * index + k] / 255;
      if (opacities) data[to + colours] = (opacities[index] ?? 255) / 255;
    },
  };
}

function lineBytes({ width, samples, depth }: Header, [left, , across]: Pass): number {
  return Math.ceil((Math.ceil((width - left) / across) * samples * depth) / 8);
}

function unpackLines(header: Header, stream: Uint8Array): Uint8Array {
  const { width, height, passes } = header;
  const rows = ([, top, , down]: Pass): number => Math.ceil((height - top) / down);
  const size = passes.reduce(
    (total, pass) => total + rows(pass) * (1 + lineBytes(header, pass)),
    0,
  );
  const lines = inflateAtMost(stream, size, "pixels");
  return lines.length === size ? lines : refuseShortFile(width, height);
}

/** Memory grows with the data that are really there, and never beyond `limit`. */
function inflateAtMost(stream: Uint8Array, limit: number, what: string): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate();
  inflater.onData = (part): void => {
    size += part.length;
    if (size > limit) refuse(`the PNG holds more than the ${limit} bytes allowed for its ${what}`);
    parts.push(part);
  };
  if (!inflater.push(stream, true)) refuse(`the PNG is damaged in its ${what} (${inflater.msg})`);
  return concatenate(parts);
}

/** Undoes the filters in place, and visits the samples of each line. */
function forEachLine(
  header: Header,
  lines: Uint8Array,
  visit: (line: Uint16Array, row: number, pass: Pass) => void,
): void {
  const { depth } = header;
  const step = Math.ceil((header.samples * depth) / 8);
  let at = 0;
  for (const pass of header.passes) {
    const length = lineBytes(header, pass);
    const samples = new Uint16Array((8 * length) / depth);
    let previous: Uint8Array = new Uint8Array(length);
    for (let row = pass[1]; row < header.height; row += pass[3], at += 1 + length) {
      const filter = lines[at];
      const line = lines.subarray(at + 1, at + 1 + length);
      if (filter > Filter.paeth) refuse(`row ${row}: the PNG names the unknown filter ${filter}`);
      if (filter !== Filter.none) {
        for (let i = 0; i < length; i++) line[i] += predict(filter, line, previous, i, step);
      }
      splitSamples(line, depth, samples);
      visit(samples, row, pass);
      previous = line;
    }
  }
}

function splitSamples(line: Uint8Array, depth: number, out: Uint16Array): void {
  if (depth === 8) out.set(line);
  else if (depth === 16)
    for (let i = 0; i < out.length; i++) out[i] = (line[2 * i] << 8) | line[2 * i + 1];
  else {
    for (let i = 0, bit = 0; i < out.length; i++, bit += depth) {
      out[i] = (line[bit >>> 3] >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
    }
  }
}

/** The profile follows its name and a method. One for RGB does not apply to a palette of greys. */
function readProfile(body: Uint8Array | undefined, channels: number): Uint8Array | undefined {
  const profile =
    body && inflateAtMost(body.subarray(body.indexOf(0) + 2), MAX_PROFILE_BYTES, "colour profile");
  const isForRgb = profile && String.fromCharCode(...profile.subarray(16, 19)) === "RGB";
  return isForRgb && channels < 3 ? undefined : profile;
}
