import { viewOf } from "../input/bytes.js";
import { inflateRaw } from "../input/gzip.js";
import { refuse } from "../input/refuse.js";
import { checkFileSize } from "../limits.js";

// The signatures and sizes of PKWARE's APPNOTE, section 4.3.
const [END, DIRECTORY, LOCAL] = [0x06054b50, 0x02014b50, 0x04034b50];
const [END_SIZE, DIRECTORY_SIZE, LOCAL_SIZE] = [22, 46, 30];
const LONGEST_COMMENT = 0xffff;
const [STORED, DEFLATED] = [0, 8];
/** In place of a size or an offset, it sends a reader to the Zip64 field. */
const SEE_ZIP64 = 0xffffffff;
const CHUNK = 2 ** 16;

/** A file in an archive. It gives its bytes in chunks, from the start at every call. */
export type Member = () => Iterable<Uint8Array>;

export const damaged = (what: string): never => refuse(`the workbook is damaged: ${what}`);

let crcTable: Uint32Array | undefined;

function crc32(bytes: Uint8Array, before: number): number {
  crcTable ??= Uint32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = crcTable[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function* unpack(packed: Uint8Array, method: number, checksum: number): Generator<Uint8Array> {
  if (method !== STORED && method !== DEFLATED) damaged("it is packed in an unknown way");
  let [crc, size] = [0, 0];
  for (const part of method === STORED ? [packed] : inflateRaw(packed)) {
    crc = crc32(part, crc);
    size += part.length;
    checkFileSize(size);
    for (let start = 0; start < part.length; start += CHUNK)
      yield part.subarray(start, start + CHUNK);
  }
  if (crc !== checksum) damaged("a checksum is wrong");
}

/** The members of a zip archive, by their names in lower case. */
export function openZip(bytes: Uint8Array): Map<string, Member> {
  const view = viewOf(bytes);
  const read = (at: number, size: 2 | 4): number => {
    if (at + size > bytes.length) damaged("it is cut short");
    return size === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };
  let end = bytes.length - END_SIZE;
  while (end >= 0 && bytes.length - end <= END_SIZE + LONGEST_COMMENT && read(end, 4) !== END)
    end--;
  if (end < 0 || read(end, 4) !== END) damaged("it is cut short");
  let at = read(end + 16, 4);
  // No file that is read reaches 4 GiB, so the low half of a Zip64 number is all of it.
  if (at === SEE_ZIP64 && end >= 20) at = read(read(end - 12, 4) + 48, 4);

  const members = new Map<string, Member>();
  while (read(at, 4) === DIRECTORY) {
    const [method, checksum] = [read(at + 10, 2), read(at + 16, 4)];
    const extra = at + DIRECTORY_SIZE + read(at + 28, 2);
    const extraEnd = extra + read(at + 30, 2);
    let wide = extra;
    while (wide < extraEnd && read(wide, 2) !== 1) wide += 4 + read(wide + 2, 2);
    const [, size, local] = [24, 20, 42].map((field) => {
      if (read(at + field, 4) !== SEE_ZIP64) return read(at + field, 4);
      wide += 8;
      return read(wide - 4, 4);
    });
    const name = new TextDecoder().decode(bytes.slice(at + DIRECTORY_SIZE, extra));
    members.set(name.replaceAll("\\", "/").toLowerCase(), () => {
      if (read(local, 4) !== LOCAL) damaged("a part is not where it should be");
      const start = local + LOCAL_SIZE + read(local + 26, 2) + read(local + 28, 2);
      return unpack(bytes.subarray(start, start + size), method, checksum);
    });
    at = extraEnd + read(at + 32, 2);
  }
  return members;
}
