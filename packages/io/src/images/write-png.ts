import { InputError } from "@grpda/linalg";
import { checkChoice, checkCount, checkList, notFinite, show } from "@grpda/linalg/internal";
import { deflate, Z_RLE } from "pako";
import { concatenate, viewOf } from "../input/bytes.js";
import { bytesOf, type Chunk, joinChunks } from "./png-chunks.js";
import { Filter, predict } from "./png-filters.js";
import type { Raster } from "./raster.js";

/** What {@link writePng} takes. By default there is one channel, of 8 bits. */
export interface PngSource extends Partial<Pick<Raster, "channels" | "bitDepth" | "profile">> {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
}

/** The colour types of grey, grey with alpha, RGB and RGBA. */
const COLOUR_TYPES = [0, 4, 2, 6];

/**
 * The bytes of a PNG. Samples are clipped to [0, 1] and rounded. A browser's `ImageData` will do:
 * a `Uint8ClampedArray` has white at 255, and four channels by default.
 */
export function writePng(image: PngSource): Uint8Array {
  if (typeof image !== "object" || image === null) {
    throw new InputError(
      "image",
      `image must be { width, height, channels, data }, not ${show(image)}`,
    );
  }
  const { width, height, data, bitDepth: depth = 8, profile } = image;
  const { channels = data instanceof Uint8ClampedArray ? 4 : 1 } = image;
  checkCount(width, "image", "image.width");
  checkCount(height, "image", "image.height");
  checkChoice(channels, "image.channels", [1, 2, 3, 4]);
  checkChoice(depth, "image.bitDepth", [8, 16]);
  checkList(data, "image", "image.data");
  if (data.length !== width * height * channels) {
    throw new InputError(
      "image",
      `image.data has ${data.length} entries but needs ${width}×${height}×${channels}`,
    );
  }
  const header = new Uint8Array(13);
  viewOf(header).setUint32(0, width);
  viewOf(header).setUint32(4, height);
  header.set([depth, COLOUR_TYPES[channels - 1]], 8);
  const chunks: Chunk[] = [{ type: "IHDR", body: header }];
  if (profile) {
    chunks.push({ type: "iCCP", body: concatenate([bytesOf("ICC\0\0"), deflate(profile)]) });
  }
  // After prediction a photograph has runs but few longer matches, and the search for them is slow.
  const body = deflate(filteredLines(data, height, channels, depth), { strategy: Z_RLE });
  return joinChunks([...chunks, { type: "IDAT", body }]);
}

function filteredLines(
  data: ArrayLike<number>,
  height: number,
  channels: number,
  depth: number,
): Uint8Array {
  const white = data instanceof Uint8ClampedArray ? 255 : 1;
  const top = 2 ** depth - 1;
  const size = depth / 8;
  const length = (size * data.length) / height;
  const lines = new Uint8Array(height * (1 + length));
  let [line, previous] = [new Uint8Array(length), new Uint8Array(length)];
  for (let at = 0, k = 0; at < lines.length; [line, previous] = [previous, line]) {
    for (let i = 0; i < length; i += size, k++) {
      if (!Number.isFinite(data[k])) throw notFinite("image", `image.data[${k}]`, data[k]);
      const level = Math.floor(top * Math.min(Math.max(data[k] / white, 0), 1) + 0.5);
      line[i] = level >> 8;
      line[i + size - 1] = level;
    }
    lines[at++] = Filter.paeth;
    for (let i = 0; i < length; i++) {
      lines[at++] = line[i] - predict(Filter.paeth, line, previous, i, size * channels);
    }
  }
  return lines;
}
