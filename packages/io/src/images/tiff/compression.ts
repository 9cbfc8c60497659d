import { Inflate } from "pako";
import { joined } from "../byte-strings.js";
import { decodeFrame } from "../jpeg/decode.js";
import { forEachRow } from "../jpeg/pixels.js";
import { splitSegments } from "../jpeg/segments.js";
import { refuseDamage } from "./directories.js";

/** What a strip or tile of JPEG data needs beside its bytes. */
export interface JpegSetting {
  readonly tables: Uint8Array | undefined;
  readonly isLumaChroma: boolean;
  readonly rowBytes: number;
}

export interface Codec {
  /** The most bytes that one byte can stand for. */
  readonly expansion: number;
  /** Fills `out` as far as the data go, and returns how far that is. */
  unpack(packed: Uint8Array, out: Uint8Array, jpeg: JpegSetting): number;
}

export const Compression = { none: 1, jpeg: 7 };

export const CODECS: Record<number, Codec | undefined> = {
  1: { expansion: 1, unpack: (packed, out) => append(out, 0, packed) },
  5: { expansion: 4096, unpack: unpackLzw },
  7: { expansion: 2048, unpack: unpackJpeg },
  8: { expansion: 1032, unpack: unpackDeflate },
  32773: { expansion: 64, unpack: unpackRuns },
  32946: { expansion: 1032, unpack: unpackDeflate },
};

function append(out: Uint8Array, at: number, bytes: Uint8Array | Uint8ClampedArray): number {
  const part = bytes.subarray(0, out.length - at);
  out.set(part, at);
  return at + part.length;
}

function unpackDeflate(packed: Uint8Array, out: Uint8Array): number {
  let size = 0;
  const inflater = new Inflate({ chunkSize: Math.min(out.length + 64, 2 ** 16) });
  inflater.onData = (part): void => {
    if (size + part.length > out.length) refuseDamage("a strip holds more than its pixels");
    size = append(out, size, part);
  };
  if (!inflater.push(packed, true)) refuseDamage(`its pixels cannot be unpacked (${inflater.msg})`);
  return size;
}

/** PackBits: a count n below 128 comes before n + 1 bytes, and one above it repeats a byte 257 − n times. */
function unpackRuns(packed: Uint8Array, out: Uint8Array): number {
  let size = 0;
  for (let at = 0; at + 1 < packed.length && size < out.length; ) {
    const count = packed[at++];
    if (count < 128) {
      size = append(out, size, packed.subarray(at, at + count + 1));
      at += count + 1;
    } else if (count > 128) {
      out.fill(packed[at++], size, size + 257 - count);
      size = Math.min(size + 257 - count, out.length);
    }
  }
  return size;
}

const [CLEAR, END, FIRST_WORD, MOST_WORDS] = [256, 257, 258, 4096];

/** Word k is what the k-th code since a clear gave, and the byte after it: a stretch of the output. */
function unpackLzw(packed: Uint8Array, out: Uint8Array): number {
  const starts = new Int32Array(Math.min(MOST_WORDS, packed.length + 2));
  let [size, codes] = [0, 0];
  for (let bit = 0; size < out.length; ) {
    // The codes widen one word before they must.
    const width = Math.min(32 - Math.clz32(FIRST_WORD + codes), 12);
    if (bit + width > 8 * packed.length) break;
    const at = Math.floor(bit / 8);
    const three = (packed[at] << 16) | (packed[at + 1] << 8) | (packed[at + 2] ?? 0);
    const code = (three >> (24 - (bit % 8) - width)) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      codes = 0;
      continue;
    }
    if (codes < starts.length) starts[codes++] = size;
    if (code < CLEAR) out[size++] = code;
    else {
      const word = code - FIRST_WORD;
      if (word + 1 >= codes) refuseDamage("its pixels hold an unknown code");
      for (let i = starts[word]; i <= starts[word + 1] && size < out.length; i++)
        out[size++] = out[i];
    }
  }
  return size;
}

/** The tables that the strips share are a JPEG with no picture. */
function unpackJpeg(packed: Uint8Array, out: Uint8Array, setting: JpegSetting): number {
  const file = setting.tables
    ? joined([setting.tables.subarray(0, -2), packed.subarray(2)])
    : packed;
  const frame = decodeFrame(splitSegments(file));
  const rowBytes = frame.width * frame.components.length;
  // A last strip may be coded at the full height of the others.
  if (rowBytes !== setting.rowBytes || rowBytes * frame.height > out.length) {
    refuseDamage("a strip has another size than its page gives it");
  }
  let size = 0;
  forEachRow(frame, setting.isLumaChroma, (row) => {
    size = append(out, size, row);
  });
  return size;
}
