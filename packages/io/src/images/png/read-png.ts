import { concatenate, type Input, toBytes, viewOf } from "../../input/bytes.js";
import { orientationOf, upright } from "../orientation.js";
import { checkSize, MAX_PROFILE_BYTES, profileFor, type Raster } from "../raster.js";
import { FIXED_POINT, splitChunks } from "./chunks.js";
import { directPainter, palettePainter } from "./colours.js";
import { readHeader } from "./header.js";
import { forEachLine, inflateAtMost, unpackLines } from "./lines.js";

const CHUNKS = ["IHDR", "PLTE", "tRNS", "IDAT", "iCCP", "gAMA", "cHRM", "sRGB", "eXIf"];

/**
 * Reads a PNG of any colour type and depth, interlaced or not. A palette becomes grey or RGB, and a
 * transparent colour becomes an alpha channel. Of an animation it reads the still picture.
 */
export function readPng(input: Input): Raster {
  const chunks = splitChunks(toBytes(input), CHUNKS);
  const find = (type: string): Uint8Array | undefined =>
    chunks.find((chunk) => chunk.type === type)?.body;
  const header = readHeader(find("IHDR"));
  const { channels, paint } = header.isIndexed
    ? palettePainter(find("PLTE"), find("tRNS"))
    : directPainter(header, find("tRNS"));
  checkSize(header.width, header.height, channels);
  const stream = chunks.filter(({ type }) => type === "IDAT").map(({ body }) => body);
  const lines = unpackLines(header, concatenate(stream));

  const { width, height, origin, perRow, perColumn } = upright(header, orientationOf(find("eXIf")));
  const data = new Float64Array(width * height * channels);
  forEachLine(header, lines, (line, row, [left, , across]) => {
    for (let column = left, from = 0; column < header.width; column += across) {
      paint(line, from, data, channels * (origin + row * perRow + column * perColumn));
      from += header.samples;
    }
  });
  const profile = profileFor(channels, readProfile(find("iCCP")));
  const bitDepth = header.depth === 16 ? 16 : 8;
  return {
    width,
    height,
    channels,
    data,
    hasAlpha: channels % 2 === 0,
    bitDepth,
    ...(profile && { profile }),
    // The mark of sRGB overrides these two.
    ...(!find("sRGB") && readCalibration(find("gAMA"), find("cHRM"))),
  };
}

/** The profile follows its name and a method. */
function readProfile(body: Uint8Array | undefined): Uint8Array | undefined {
  return (
    body && inflateAtMost(body.subarray(body.indexOf(0) + 2), MAX_PROFILE_BYTES, "colour profile")
  );
}

function readCalibration(
  gAMA: Uint8Array | undefined,
  cHRM: Uint8Array | undefined,
): Pick<Raster, "gamma" | "chromaticities"> {
  const numbersIn = (body: Uint8Array): number[] =>
    Array.from({ length: body.length / 4 }, (_, k) => viewOf(body).getInt32(4 * k) / FIXED_POINT);
  const [gamma = 0] = gAMA?.length === 4 ? numbersIn(gAMA) : [];
  return {
    ...(gamma > 0 && gamma <= 1e4 && { gamma }),
    ...(cHRM?.length === 32 && { chromaticities: numbersIn(cHRM) }),
  };
}
