import { type Input, InputError, type Raster, readImage, readTable, type Table } from "@grpda/io";
import { readInput } from "../frame/input-file.js";
import { note } from "../frame/terminal.js";

/** The brightest colour of a pixel, dimmed by its transparency. */
function brightness({ data, channels, hasAlpha }: Raster, pixel: number): number {
  const end = (pixel + 1) * channels - (hasAlpha ? 1 : 0);
  let most = 0;
  for (let i = pixel * channels; i < end; i++) most = Math.max(most, data[i]);
  return hasAlpha ? most * data[end] : most;
}

/** 1 where the mask's picture is bright, which marks a missing pixel. */
export function readMask(path: string, { width, height }: Raster): Promise<Uint8Array> {
  return readInput(path, (input) => {
    const picture = readImage(input);
    if (picture.width !== width || picture.height !== height) {
      const sizes = `${picture.width}×${picture.height}, but the picture is ${width}×${height}`;
      throw new InputError("input", `the mask is ${sizes}`);
    }
    const mask = new Uint8Array(width * height).map((_, pixel) =>
      Number(brightness(picture, pixel) >= 0.5),
    );
    if (mask.includes(1)) return mask;
    throw new InputError("input", "the mask marks nothing: paint the missing pixels white");
  });
}

function kernelInPicture(input: Input): number[][] {
  const picture = readImage(input);
  const { width, height } = picture;
  return Array.from({ length: height }, (_, r) =>
    Array.from({ length: width }, (_, c) => brightness(picture, r * width + c)),
  );
}

const ONLY_NUMBERS = "a kernel holds nothing but numbers, written like 0.25, a row on each line";

/** The reader's advice names flags that deblur does not have, so other advice takes its place. */
function readPlainTable(input: Input): Table {
  try {
    return readTable(input, { header: false });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError("input", error.message.replace(/; [^;]*--[a-z].*/, `; ${ONLY_NUMBERS}`));
  }
}

function kernelInTable(input: Input): number[][] {
  const { rows, columns, notes } = readPlainTable(input);
  const text = columns.findIndex(({ levels }) => levels);
  if (text >= 0) throw new InputError("input", `column ${text + 1}: ${ONLY_NUMBERS}`);
  notes.forEach(note);
  return Array.from({ length: rows }, (_, r) => columns.map(({ values }) => values[r]));
}

/** A blur from a picture or a table, scaled so that it keeps the brightness. */
export function readKernel(path: string): Promise<number[][]> {
  return readInput(path, (input) => {
    const kernel = /\.(png|jpe?g)(\.gz)?$/i.test(path)
      ? kernelInPicture(input)
      : kernelInTable(input);
    const total = kernel.flat().reduce((sum, entry) => sum + entry, 0);
    if (total > 0) return kernel.map((row) => row.map((entry) => entry / total));
    throw new InputError("input", `the kernel sums to ${total}, but a blur has a positive sum`);
  });
}
