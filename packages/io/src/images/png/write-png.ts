import { deflate, Z_RLE } from "pako";
import { viewOf } from "../../input/bytes.js";
import { bytesOf, joined } from "../byte-strings.js";
import { type CheckedImage, checkDisplayable, type ImageSource } from "../source.js";
import { type Chunk, FIXED_POINT, joinChunks } from "./chunks.js";
import { Filter, paeth } from "./filters.js";

/** What {@link writePng} takes. By default there is one channel, of 8 bits. */
export interface PngSource extends ImageSource {}

/** The colour types of grey, grey with alpha, RGB and RGBA. */
const COLOUR_TYPES = [0, 4, 2, 6];

/** The bytes of a PNG. Samples are clipped to [0, 1] and rounded. A browser's `ImageData` will do. */
export function writePng(image: PngSource): Uint8Array<ArrayBuffer> {
  const checked = checkDisplayable(image, "PNG");
  const { width, height, channels, white, profile, gamma, chromaticities } = checked;
  const { bitDepth = white > 255 ? 16 : 8 } = checked;
  const header = joined([words([width, height]), [bitDepth, COLOUR_TYPES[channels - 1], 0, 0, 0]]);
  const chunks: Chunk[] = [{ type: "IHDR", body: header }];
  if (profile) chunks.push({ type: "iCCP", body: joined([bytesOf("ICC\0\0"), deflate(profile)]) });
  if (gamma) chunks.push({ type: "gAMA", body: words([gamma], FIXED_POINT) });
  if (chromaticities) chunks.push({ type: "cHRM", body: words(chromaticities, FIXED_POINT) });
  // After prediction a photograph has runs but few longer matches, and the search for them is slow.
  const body = fastestDeflate()(filteredLines(checked, bitDepth), { strategy: Z_RLE });
  return joinChunks([...chunks, { type: "IDAT", body }]);
}

type Deflate = (bytes: Uint8Array, options: { strategy: typeof Z_RLE }) => Uint8Array;

/** Node's own zlib, where there is one, is three times as fast. */
function fastestDeflate(): Deflate {
  const host = globalThis as {
    process?: { getBuiltinModule?(name: "zlib"): { deflateSync: Deflate } };
  };
  return host.process?.getBuiltinModule?.("zlib").deflateSync ?? deflate;
}

function words(values: readonly number[], scale = 1): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  for (const [k, value] of values.entries())
    viewOf(bytes).setUint32(4 * k, Math.round(scale * value));
  return bytes;
}

function filteredLines(
  { data, height, channels, white }: CheckedImage,
  bitDepth: number,
): Uint8Array {
  const top = 2 ** bitDepth - 1;
  const size = bitDepth >> 3;
  const step = size * channels;
  const length = (size * data.length) / height;
  const lines = new Uint8Array(height * (1 + length));
  // Each line starts with a pixel of zeros, which is the left neighbour of its first.
  let [line, previous] = [new Uint8Array(step + length), new Uint8Array(step + length)];
  for (let at = 0, k = 0; at < lines.length; [line, previous] = [previous, line]) {
    for (let i = step; i < line.length; i += size, k++) {
      const value = white === 1 ? data[k] : data[k] / white;
      const level = value > 0 ? (value < 1 ? (top * value + 0.5) | 0 : top) : 0;
      line[i] = level >> 8;
      line[i + size - 1] = level;
    }
    lines[at++] = Filter.paeth;
    for (let i = step; i < line.length; i++) {
      lines[at++] = line[i] - paeth(line[i - step], previous[i], previous[i - step]);
    }
  }
  return lines;
}
