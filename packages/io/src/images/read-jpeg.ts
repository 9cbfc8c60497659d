import { decode } from "jpeg-js";
import { concatenate, type Input, startsWith, toBytes, viewOf } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { upright } from "./orientation.js";
import { checkSize, type Raster, refuseShortFile } from "./raster.js";

export const JPEG_SIGNATURE = "\xff\xd8\xff";

const Marker = { scan: 0xda, exif: 0xe1, profile: 0xe2, adobe: 0xee };
/** Baseline, extended and progressive frames with Huffman coding. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const OTHER_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];
/** A block of 8×8 pixels takes at least one bit. */
const MOST_PIXELS_PER_BYTE = 512;

interface Segment {
  readonly marker: number;
  readonly body: Uint8Array;
}

/** Reads a baseline or progressive JPEG, as grey or RGB. */
export function readJpeg(input: Input): Raster {
  const bytes = toBytes(input);
  if (!startsWith(bytes, JPEG_SIGNATURE)) refuse("the file is not a JPEG");
  const segments = segmentsBeforeScan(bytes);
  const labelled = (marker: number, label: string): Uint8Array[] =>
    segments
      .filter((segment) => segment.marker === marker && startsWith(segment.body, label))
      .map(({ body }) => body.subarray(label.length));
  const { width, height, components, isNamedRgb } = readFrame(segments);
  const channels = components === 1 ? 1 : 3;
  checkSize(width, height, channels);
  if (width * height > MOST_PIXELS_PER_BYTE * bytes.length) refuseShortFile(width, height);

  const [adobe] = labelled(Marker.adobe, "Adobe");
  const isRgb = components === 3 && (adobe ? adobe[6] === 0 : isNamedRgb);
  const rgb = decodeRgb(bytes, components === 3 && !isRgb, width * height);
  const place = upright(width, height, labelled(Marker.exif, "Exif\0\0")[0]);
  const data = new Float64Array(width * height * channels);
  for (let row = 0, from = 0; row < height; row++) {
    for (let column = 0; column < width; column++, from += 3) {
      const to = channels * (place.origin + row * place.perRow + column * place.perColumn);
      for (let k = 0; k < channels; k++) data[to + k] = rgb[from + k] / 255;
    }
  }
  // Each part of a profile begins with its number and the count. One for CMYK no longer applies.
  const parts = components === 4 ? [] : labelled(Marker.profile, "ICC_PROFILE\0");
  const ordered = parts.sort((a, b) => a[0] - b[0]).map((part) => part.subarray(2));
  const profile = parts.length > 0 && { profile: new Uint8Array(concatenate(ordered)) };
  return {
    width: place.width,
    height: place.height,
    channels,
    data,
    hasAlpha: false,
    bitDepth: 8,
    ...profile,
  };
}

function segmentsBeforeScan(bytes: Uint8Array): Segment[] {
  const view = viewOf(bytes);
  const segments: Segment[] = [];
  for (let at = 2; at + 4 <= bytes.length; ) {
    const marker = bytes[at + 1];
    if (marker === Marker.scan && bytes[at] === 0xff) return segments;
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) {
      at++; // Padding.
      continue;
    }
    const end = at + 2 + view.getUint16(at + 2);
    segments.push({ marker, body: bytes.subarray(at + 4, end) });
    at = end;
  }
  return refuse("the JPEG is cut short before its pixels");
}

function readFrame(segments: Segment[]): {
  width: number;
  height: number;
  components: number;
  isNamedRgb: boolean;
} {
  const supported = "only 8-bit baseline and progressive JPEG can be read; convert it to PNG";
  if (segments.some(({ marker }) => OTHER_FRAMES.includes(marker))) {
    refuse(`the JPEG is lossless, hierarchical or arithmetic-coded, and ${supported}`);
  }
  const frames = segments.filter(({ marker }) => FRAMES.includes(marker));
  if (frames.length !== 1 || frames[0].body.length < 9) {
    refuse("the JPEG's frame header is damaged");
  }
  const { body } = frames[0];
  if (body[0] !== 8) refuse(`the JPEG has ${body[0]} bits a sample, and ${supported}`);
  return {
    height: viewOf(body).getUint16(1),
    width: viewOf(body).getUint16(3),
    components: body[5],
    isNamedRgb: String.fromCharCode(body[6], body[9], body[12]) === "RGB",
  };
}

function decodeRgb(bytes: Uint8Array, colorTransform: boolean, pixels: number): Uint8Array {
  try {
    return decode(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      colorTransform,
      // These hold the decoder to the frame that was checked, should the file have a second one.
      maxResolutionInMP: (pixels + 1) / 1e6,
      maxMemoryUsageInMB: 64 + (64 * pixels) / 2 ** 20,
    }).data;
  } catch (error) {
    return refuse(`the JPEG is damaged or cut short (${(error as Error).message})`);
  }
}
