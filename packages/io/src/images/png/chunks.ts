import { startsWith, viewOf } from "../../input/bytes.js";
import { quoted, refuse } from "../../input/refuse.js";
import { bytesOf } from "../byte-strings.js";

export const PNG_SIGNATURE = "\x89PNG\r\n\x1a\n";
/** The length and the type come before a chunk's body, and the checksum after it. */
const FRAME = 12;
/** Gamma and chromaticities are stored as whole numbers, times this. */
export const FIXED_POINT = 100_000;

/** As in viewers, a picture is read without these if they are damaged. */
const DISPENSABLE = ["gAMA", "cHRM", "sRGB"];

export interface Chunk {
  readonly type: string;
  readonly body: Uint8Array;
}

let crcTable: Int32Array | undefined;

function crc32(bytes: Uint8Array): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = crcTable[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The chunks before IEND. Those of a type that is not `known` are skipped, if they may be. */
export function splitChunks(bytes: Uint8Array, known: readonly string[]): Chunk[] {
  if (!startsWith(bytes, PNG_SIGNATURE)) refuse("the file is not a PNG");
  const view = viewOf(bytes);
  const chunks: Chunk[] = [];
  for (let at = PNG_SIGNATURE.length; at + FRAME <= bytes.length; ) {
    const end = at + 8 + view.getUint32(at);
    if (end + 4 > bytes.length) break;
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (type === "IEND") return chunks;
    if (known.includes(type)) {
      const isIntact = crc32(bytes.subarray(at + 4, end)) === view.getUint32(end);
      if (isIntact) chunks.push({ type, body: bytes.subarray(at + 8, end) });
      else if (!DISPENSABLE.includes(type))
        refuse(`byte ${at}: the PNG's ${type} chunk is damaged`);
    } else if (!/^[a-z]/.test(type)) {
      refuse(`byte ${at}: the PNG needs a chunk of the unknown type ${quoted(type)}`);
    }
    at = end + 4;
  }
  return refuse("the PNG is cut short");
}

export function joinChunks(chunks: readonly Chunk[]): Uint8Array<ArrayBuffer> {
  const all = [...chunks, { type: "IEND", body: new Uint8Array(0) }];
  const size = all.reduce((total, { body }) => total + FRAME + body.length, PNG_SIGNATURE.length);
  const bytes = new Uint8Array(size);
  const view = viewOf(bytes);
  bytes.set(bytesOf(PNG_SIGNATURE));
  let at = PNG_SIGNATURE.length;
  for (const { type, body } of all) {
    const end = at + 8 + body.length;
    view.setUint32(at, body.length);
    bytes.set(bytesOf(type), at + 4);
    bytes.set(body, at + 8);
    view.setUint32(end, crc32(bytes.subarray(at + 4, end)));
    at = end + 4;
  }
  return bytes;
}
