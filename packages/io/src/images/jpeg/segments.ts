import { viewOf } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";

export const JPEG_SIGNATURE = "\xff\xd8\xff";

export const Marker = {
  baseline: 0xc0,
  extended: 0xc1,
  progressive: 0xc2,
  huffmanTables: 0xc4,
  firstRestart: 0xd0,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  quantisationTables: 0xdb,
  restartInterval: 0xdd,
  jfif: 0xe0,
  exif: 0xe1,
  profile: 0xe2,
  adobe: 0xee,
};

export const PROFILE_LABEL = "ICC_PROFILE\0";

export interface Segment {
  readonly marker: number;
  readonly body: Uint8Array;
  /** After the header of a scan: its coded data, restart markers included. */
  readonly data?: Uint8Array;
}

export const refuseDamage = (what: string): never => refuse(`the JPEG is damaged: ${what}`);

const isRestart = (marker: number): boolean => (marker & 0xf8) === Marker.firstRestart;

/** Where the next marker is, other than a restart. A 0xff before 0 is data, and before 0xff padding. */
function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const marker = bytes[at + 1];
    if (marker > 1 && marker !== 0xff && !isRestart(marker)) return at;
  }
  return refuse("the JPEG is cut short");
}

/** The segments up to the end of the first picture. */
export function splitSegments(bytes: Uint8Array): Segment[] {
  const segments: Segment[] = [];
  for (let at = nextMarker(bytes, 2); bytes[at + 1] !== Marker.end; ) {
    const marker = bytes[at + 1];
    if (at + 4 > bytes.length) refuse("the JPEG is cut short");
    const end = at + 2 + Math.max(viewOf(bytes).getUint16(at + 2), 2);
    const body = bytes.subarray(at + 4, end);
    at = nextMarker(bytes, end);
    segments.push({
      marker,
      body,
      ...(marker === Marker.scan && { data: bytes.subarray(end, at) }),
    });
    if (segments.length > MOST_SEGMENTS) refuseDamage(`it has over ${MOST_SEGMENTS} segments`);
  }
  return segments;
}

/** A photograph has a few dozen, and one for each 64 kB of a video that is stored in it. */
const MOST_SEGMENTS = 10_000;
