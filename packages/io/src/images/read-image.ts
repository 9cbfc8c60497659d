import { type Input, startsWith, toBytes } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { NPY_SIGNATURE } from "../matrix/npy-header.js";
import { readJpeg } from "./jpeg/read-jpeg.js";
import { JPEG_SIGNATURE } from "./jpeg/segments.js";
import { readNpyImage } from "./npy.js";
import { PNG_SIGNATURE } from "./png/chunks.js";
import { readPng } from "./png/read-png.js";
import type { Raster } from "./raster.js";
import { isTiff } from "./tiff/directories.js";
import { readTiff } from "./tiff/read-tiff.js";

/** Reads a PNG, a JPEG, a TIFF or a NumPy .npy array, telling which from its first bytes. */
export function readImage(input: Input): Raster {
  const bytes = toBytes(input);
  if (startsWith(bytes, PNG_SIGNATURE)) return readPng(bytes);
  if (startsWith(bytes, JPEG_SIGNATURE)) return readJpeg(bytes);
  if (isTiff(bytes)) return readTiff(bytes);
  if (startsWith(bytes, NPY_SIGNATURE)) return readNpyImage(bytes);
  if (bytes.length === 0) refuse("the file is empty");
  return refuse("the file is neither a PNG nor a JPEG, a TIFF or a .npy array");
}
