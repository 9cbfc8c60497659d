import { type Input, startsWith, toBytes } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { PNG_SIGNATURE } from "./png-chunks.js";
import type { Raster } from "./raster.js";
import { JPEG_SIGNATURE, readJpeg } from "./read-jpeg.js";
import { readPng } from "./read-png.js";

/** Reads a PNG or a JPEG, telling which from its first bytes. */
export function readImage(input: Input): Raster {
  const bytes = toBytes(input);
  if (startsWith(bytes, PNG_SIGNATURE)) return readPng(bytes);
  if (startsWith(bytes, JPEG_SIGNATURE)) return readJpeg(bytes);
  return refuse(bytes.length === 0 ? "the file is empty" : "the file is neither a PNG nor a JPEG");
}
