import { concatenate, type Input, toBytes } from "../input/bytes.js";
import { upright } from "./orientation.js";
import { splitChunks } from "./png-chunks.js";
import { directPainter, palettePainter } from "./png-colours.js";
import { readHeader } from "./png-header.js";
import { forEachLine, inflateAtMost, unpackLines } from "./png-lines.js";
import { checkSize, type Raster } from "./raster.js";

const MAX_PROFILE_BYTES = 2 ** 24;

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
    for (let column = left, from = 0; column < header.width; column += across) {
      paint(line, from, data, channels * (origin + row * perRow + column * perColumn));
      from += header.samples;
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

/** The profile follows its name and a method. One for RGB does not apply to a palette of greys. */
function readProfile(body: Uint8Array | undefined, channels: number): Uint8Array | undefined {
  const profile =
    body && inflateAtMost(body.subarray(body.indexOf(0) + 2), MAX_PROFILE_BYTES, "colour profile");
  const isForRgb = profile && String.fromCharCode(...profile.subarray(16, 19)) === "RGB";
  return isForRgb && channels < 3 ? undefined : profile;
}
