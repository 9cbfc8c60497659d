import { inverseTransform } from "./dct.js";
import type { Component, Frame } from "./frame.js";

/**
 * Visits each row of the picture as bytes, interleaved by pixel: grey, RGB, or four inks.
 *
 * @param isLumaChroma Whether the first three components are Y, Cb and Cr.
 */
export function forEachRow(
  frame: Frame,
  isLumaChroma: boolean,
  visit: (bytes: Uint8ClampedArray, row: number) => void,
): void {
  const count = frame.components.length;
  const writers = frame.components.map((component) => rowWriter(frame, component));
  const bytes = new Uint8ClampedArray(frame.width * count);
  for (let row = 0; row < frame.height; row++) {
    for (let k = 0; k < count; k++) writers[k](row, bytes, k, count);
    if (isLumaChroma) toRgb(bytes, count);
    visit(bytes, row);
  }
}

/** As JFIF defines it. */
function toRgb(bytes: Uint8ClampedArray, count: number): void {
  for (let i = 0; i < bytes.length; i += count) {
    const luma = bytes[i];
    const blue = bytes[i + 1] - 128;
    const red = bytes[i + 2] - 128;
    bytes[i] = luma + 1.402 * red;
    bytes[i + 1] = luma - 0.344136 * blue - 0.714136 * red;
    bytes[i + 2] = luma + 1.772 * blue;
  }
}

function samplesOf({
  coefficients,
  steps = new Uint16Array(64),
  blocksPerRow,
}: Component): Uint8ClampedArray {
  const samples = new Uint8ClampedArray(coefficients.length);
  const block = new Float64Array(64);
  const stride = 8 * blocksPerRow;
  for (let b = 0; 64 * b < coefficients.length; b++) {
    for (let k = 0; k < 64; k++) block[k] = coefficients[64 * b + k] * steps[k];
    inverseTransform(block);
    const corner = 8 * (Math.floor(b / blocksPerRow) * stride + (b % blocksPerRow));
    for (let k = 0; k < 64; k++) samples[corner + (k >> 3) * stride + (k & 7)] = block[k] + 128;
  }
  return samples;
}

type RowWriter = (row: number, out: Uint8ClampedArray, first: number, step: number) => void;

/** A subsampled component is interpolated linearly between the centres of its samples. */
function rowWriter({ width, sampling }: Frame, component: Component): RowWriter {
  const samples = samplesOf(component);
  const stride = 8 * component.blocksPerRow;
  const [across, down] = [component.across / sampling[0], component.down / sampling[1]];
  if (across === 1 && down === 1) {
    return (row, out, first, step) => {
      for (let c = 0; c < width; c++) out[first + c * step] = samples[row * stride + c];
    };
  }
  const placeOf = (pixel: number, ratio: number, length: number): number =>
    Math.min(Math.max((pixel + 0.5) * ratio - 0.5, 0), length - 1);
  const places = new Float64Array(width).map((_, c) => placeOf(c, across, component.width));
  const line = new Float64Array(component.width + 1);
  return (row, out, first, step) => {
    const place = placeOf(row, down, component.height);
    const [above, below, share] = [
      stride * Math.floor(place),
      stride * Math.ceil(place),
      place % 1,
    ];
    for (let c = 0; c < component.width; c++) {
      line[c] = samples[above + c] + share * (samples[below + c] - samples[above + c]);
    }
    for (let c = 0; c < width; c++) {
      const left = places[c] | 0;
      out[first + c * step] = line[left] + (places[c] - left) * (line[left + 1] - line[left]);
    }
  };
}
