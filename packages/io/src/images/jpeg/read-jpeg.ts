import { concatenate, type Input, startsWith, toBytes } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";
import { orientationOf, upright } from "../orientation.js";
import { profileFor, type Raster } from "../raster.js";
import { decodeFrame } from "./decode.js";
import { forEachRow } from "./pixels.js";
import { JPEG_SIGNATURE, Marker, PROFILE_LABEL, splitSegments } from "./segments.js";

/** Reads a baseline or progressive JPEG, as grey or RGB. */
export function readJpeg(input: Input): Raster {
  const bytes = toBytes(input);
  if (!startsWith(bytes, JPEG_SIGNATURE)) refuse("the file is not a JPEG");
  const segments = splitSegments(bytes);
  const labelled = (marker: number, label: string): Uint8Array[] =>
    segments
      .filter((segment) => segment.marker === marker && startsWith(segment.body, label))
      .map(({ body }) => body.subarray(label.length));
  const frame = decodeFrame(segments);
  const count = frame.components.length;
  const channels = Math.min(count, 3);
  const [adobe] = labelled(Marker.adobe, "Adobe");
  const names = String.fromCharCode(...frame.components.map(({ id }) => id));
  const isLumaChroma = count > 1 && (adobe ? adobe[6] !== 0 : count === 3 && names !== "RGB");

  const orientation = orientationOf(labelled(Marker.exif, "Exif\0\0")[0]);
  const { width, height, origin, perRow, perColumn } = upright(frame, orientation);
  const data = new Float64Array(width * height * channels);
  const levels = new Float64Array(256).map((_, byte) => byte / 255);
  forEachRow(frame, isLumaChroma, (line, row) => {
    if (count === 4) mixInks(line, isLumaChroma);
    let to = channels * (origin + row * perRow);
    for (let from = 0; from < line.length; from += count, to += channels * perColumn) {
      for (let k = 0; k < channels; k++) data[to + k] = levels[line[from + k]];
    }
  });
  // Each part of a profile begins with its number and the count. One for CMYK no longer applies.
  const parts = count === 4 ? [] : labelled(Marker.profile, PROFILE_LABEL);
  const ordered = parts.sort((a, b) => a[0] - b[0]).map((part) => part.subarray(2));
  const profile = profileFor(channels, new Uint8Array(concatenate(ordered)));
  return {
    width,
    height,
    channels,
    data,
    hasAlpha: false,
    bitDepth: 8,
    ...(profile && { profile }),
  };
}

/** Inks are stored as the light that they leave, but for the three that come from Y, Cb and Cr. */
function mixInks(line: Uint8ClampedArray, isInverted: boolean): void {
  for (let i = 0; i < line.length; i += 4) {
    for (let k = i; k < i + 3; k++)
      line[k] = ((isInverted ? 255 - line[k] : line[k]) * line[i + 3]) / 255;
  }
}
