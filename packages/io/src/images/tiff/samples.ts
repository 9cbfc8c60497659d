import { viewOf } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";
import { NUMBER_READERS } from "../../matrix/npy-header.js";
import { refuseShortFile } from "../raster.js";
import { CODECS, type Codec, Compression } from "./compression.js";
import { type Directory, type Field, refuseDamage } from "./directories.js";
import { type PageFormat, Photometric } from "./page.js";

const Predictor = { none: 1, horizontal: 2, floatingPoint: 3 };
/** Tiles may reach past the edge of a page, by this many samples beyond four times its own. */
const MOST_PADDING = 2 ** 22;

/** Takes part of a row: `perPixel` stored values for each pixel from `column` on, from sample `first`. */
export type Visit = (
  values: Float64Array,
  place: { row: number; column: number; first: number; perPixel: number },
) => void;

/** The strips or tiles of a page. A strip is a tile as wide as the page. */
export class Tiles {
  /** The least that the page takes in the file. */
  readonly leastBytes: number;
  private readonly page: Directory;
  private readonly format: PageFormat;
  private readonly codec: Codec;
  private readonly size: { width: number; height: number; perPixel: number; rowBytes: number };
  private readonly offsets: Field;
  private readonly lengths: Field | undefined;

  constructor(page: Directory, format: PageFormat) {
    const isTiled = page.field("tileWidth") !== undefined;
    const width = isTiled ? page.integer("tileWidth") : format.width;
    const height = isTiled
      ? page.integer("tileHeight")
      : Math.min(page.integer("rowsPerStrip", 0) || Infinity, format.height);
    const padded = (length: number, side: number): number => side * Math.ceil(length / side);
    const area = padded(format.width, width) * padded(format.height, height);
    if (!((area - 4 * format.width * format.height) * format.samples <= MOST_PADDING)) {
      refuseDamage(`it claims tiles of ${width}×${height} pixels`);
    }
    const perPixel = page.integer("planarConfiguration", 1) === 2 ? 1 : format.samples;
    this.page = page;
    this.format = format;
    this.codec = CODECS[page.integer("compression", Compression.none)] as Codec;
    this.size = {
      width,
      height,
      perPixel,
      rowBytes: Math.ceil((width * perPixel * format.bits) / 8),
    };
    this.offsets =
      page.field("tileOffsets") ?? page.field("stripOffsets") ?? refuseDamage("it has no pixels");
    this.lengths = page.field("tileByteCounts") ?? page.field("stripByteCounts");
    const held = isTiled ? area : format.width * format.height;
    const count = (area / width / height) * (format.samples / perPixel);
    // Each tile also takes its entry in the list of offsets.
    this.leastBytes =
      (held * format.samples * format.bits) / 8 / this.codec.expansion + 2 * (count - 1);
  }

  /** @param shift Added to the offsets, for a page that has no directory of its own. */
  forEachRow(visit: Visit, shift = 0): void {
    const { format, page } = this;
    const { width, height, perPixel, rowBytes } = this.size;
    const bytes = new Uint8Array(rowBytes * height);
    const values = new Float64Array(width * perPixel);
    const decode = rowDecoder(page, format, perPixel);
    const isLumaChroma = format.photometric === Photometric.lumaChroma;
    if (isLumaChroma && perPixel < 3) refuseDamage("its samples do not suit its colour space");
    const jpeg = { tables: page.field("jpegTables")?.bytes, isLumaChroma, rowBytes };
    const isReversed = page.integer("fillOrder", 1) === 2;
    for (let first = 0, k = 0; first < format.samples; first += perPixel) {
      for (let top = 0; top < format.height; top += height) {
        const rows = Math.min(height, format.height - top);
        for (let column = 0; column < format.width; column += width, k++) {
          const start = this.offsets.at(k) + shift;
          const end = start + (this.lengths?.at(k) ?? rows * rowBytes);
          // No compression doubles its data, so a longer claim is damage, and is not read through.
          const packed = page.file.subarray(start, Math.min(end, start + 4 * bytes.length + 2048));
          const isWithin = start >= 8 && end <= page.file.length;
          if (
            !isWithin ||
            this.codec.unpack(isReversed ? packed.map(reversed) : packed, bytes, jpeg) <
              rows * rowBytes
          ) {
            refuseShortFile(format.width, format.height);
          }
          const inside = values.subarray(0, Math.min(width, format.width - column) * perPixel);
          for (let r = 0; r < rows; r++) {
            decode(bytes.subarray(r * rowBytes, (r + 1) * rowBytes), values);
            visit(inside, { row: top + r, column, first, perPixel });
          }
        }
      }
    }
  }
}

function reversed(byte: number): number {
  let bits = 0;
  for (let k = 0; k < 8; k++) bits = (bits << 1) | ((byte >> k) & 1);
  return bits;
}

type RowDecoder = (bytes: Uint8Array, values: Float64Array) => void;

/** Undoes the predictor, which stores each sample as its difference from the pixel to the left. */
function rowDecoder(page: Directory, { kind, bits }: PageFormat, perPixel: number): RowDecoder {
  const predictor = page.integer("predictor", Predictor.none);
  const size = bits / 8;
  const read = NUMBER_READERS[`${kind}${size}`];
  if (predictor > (read ? Predictor.floatingPoint : Predictor.none)) {
    refuse(`the TIFF's predictor (${predictor}) cannot be read; save it without one`);
  }
  if (!read) return (bytes, values) => splitBits(bytes, bits, values);
  const isShuffled = predictor === Predictor.floatingPoint;
  const isLittleEndian = page.isLittleEndian && !isShuffled;
  return (stored, values) => {
    if (predictor === Predictor.horizontal) addUp(stored, size, perPixel, isLittleEndian);
    if (isShuffled) addUp(stored, 1, perPixel, true);
    // A shuffled row has the highest bytes of all its samples first, then the next, and so on.
    const view = viewOf(
      isShuffled
        ? stored.map((_, i) => stored[(i % size) * values.length + Math.floor(i / size)])
        : stored,
    );
    for (let i = 0; i < values.length; i++) values[i] = read(view, i * size, isLittleEndian);
  };
}

/** Running sums of whole numbers of `size` bytes, which wrap round. */
function addUp(bytes: Uint8Array, size: number, perPixel: number, isLittleEndian: boolean): void {
  for (let at = size * perPixel; at < bytes.length; at += size) {
    for (let k = 0, carry = 0; k < size; k++, carry >>= 8) {
      const i = at + (isLittleEndian ? k : size - 1 - k);
      carry += bytes[i] + bytes[i - size * perPixel];
      bytes[i] = carry;
    }
  }
}

function splitBits(bytes: Uint8Array, bits: number, values: Float64Array): void {
  for (let i = 0, at = 0, buffer = 0, held = 0; i < values.length; i++) {
    for (; held < bits; held += 8) buffer = (buffer << 8) | bytes[at++];
    held -= bits;
    values[i] = (buffer >> held) & ((1 << bits) - 1);
  }
}
