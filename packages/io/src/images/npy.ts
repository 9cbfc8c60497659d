import { type Input, toBytes, viewOf } from "../input/bytes.js";
import { refuse } from "../input/refuse.js";
import { NPY_SIGNATURE, readNpyHeader } from "../matrix/npy-header.js";
import { bytesOf, joined } from "./byte-strings.js";
import { checkSize, type Raster, refuseShortFile } from "./raster.js";
import { type Kind, kindOf, packSamples, sizeOf, storageFor, whiteFor } from "./sample-types.js";
import { checkTyped, type ImageSource } from "./source.js";

/** A last axis of three that is no longer than this holds channels, as in scikit-image. */
const MOST_CHANNELS = 4;

/** The shape as [depth, height, width, channels]. */
function axesOf(shape: readonly number[]): number[] {
  if (shape.length === 0 || shape.length > 4) {
    refuse(`the array has ${shape.length} dimensions, but a picture or a stack has one to four`);
  }
  const hasChannels = shape.length === 4 || (shape.length === 3 && shape[2] <= MOST_CHANNELS);
  return [1, 1, ...shape, ...(hasChannels ? [] : [1])].slice(-4);
}

/** Reads an array as a signal, a picture or a stack. */
export function readNpyImage(input: Input): Raster {
  const bytes = toBytes(input);
  const { shape, type, size, offset, read, isByColumns, isLittleEndian } = readNpyHeader(bytes);
  const [depth, height, width, channels] = axesOf(shape);
  checkSize(width, height, depth * channels);
  const count = depth * height * width * channels;
  if (bytes.length < offset + count * size) refuseShortFile(width, height);
  if (bytes.length > offset + count * size)
    refuse("there are more numbers than the header announces");
  const [kind, bits] = type === "b1" ? (["u", 1] as const) : [type[0] as Kind, 8 * size];
  const white = whiteFor(kind, bits);
  const [perSlice, perRow, perColumn, perChannel] = isByColumns
    ? [1, depth, depth * height, depth * height * width]
    : [height * width * channels, width * channels, channels, 1];
  const view = viewOf(bytes);
  const data = new Float64Array(count);
  for (let line = 0, i = 0; line < depth * height; line++) {
    const start = Math.floor(line / height) * perSlice + (line % height) * perRow;
    for (let column = 0; column < width; column++) {
      for (let channel = 0; channel < channels; channel++) {
        const at = offset + size * (start + column * perColumn + channel * perChannel);
        data[i++] = read(view, at, isLittleEndian) / white;
      }
    }
  }
  // Four bytes a pixel are RGBA. Other samples are measurements, and every channel is one.
  const hasAlpha = channels === 4 && type === "u1";
  return {
    width,
    height,
    ...(depth > 1 && { depth }),
    channels,
    data,
    hasAlpha,
    ...storageFor(kind, bits),
  };
}

/**
 * The bytes of a NumPy .npy file of the shape (depth, height, width, channels), less the axes that
 * the image does not have. The samples are of `sampleType`, or else `bitDepth`, or else "float64".
 */
export function writeNpy(source: ImageSource): Uint8Array<ArrayBuffer> {
  const image = checkTyped(source, "float64");
  const { width, height, depth, channels, sampleType } = image;
  // A shape that `axesOf` would take for another is written in full.
  const isAmbiguous = depth > 1 ? width <= MOST_CHANNELS : channels > MOST_CHANNELS;
  const shape = [
    ...(depth > 1 || isAmbiguous ? [depth] : []),
    ...(height * depth * channels > 1 ? [height] : []),
    width,
    ...(channels > 1 || isAmbiguous ? [channels] : []),
  ];
  const size = sizeOf(sampleType);
  const descr = `${size === 1 ? "|" : "<"}${kindOf(sampleType)}${size}`;
  const entries = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.join(", ")},), }`;
  // The numbers start on a multiple of 64 bytes, of which the first ten come before the header.
  const header = `${entries.padEnd(117)}\n`;
  return joined([
    bytesOf(NPY_SIGNATURE),
    [1, 0, header.length, 0],
    bytesOf(header),
    packSamples(image, sampleType),
  ]);
}
