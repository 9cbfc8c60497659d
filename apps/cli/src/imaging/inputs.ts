import { type Input, InputError, type Raster, readImage, readTable, type Table } from "@grpda/io";
import { readInput } from "../frame/input-file.js";
import { note } from "../frame/terminal.js";

/** A picture to restore. One of 8 bits is kept in bytes, which take an eighth of the memory. */
export interface Picture extends Omit<Raster, "data"> {
  readonly data: Float64Array | Uint8ClampedArray;
}

export const whiteOf = ({ data }: Pick<Picture, "data">): number =>
  data instanceof Float64Array ? 1 : 255;

export function readPicture(path: string): Promise<Picture> {
  return readInput(path, (input) => {
    const raster = readImage(input);
    const { data } = raster;
    if (raster.bitDepth > 8) return raster;
    const bytes = new Uint8ClampedArray(data.length);
    for (let i = 0; i < data.length; i++) {
      bytes[i] = 255 * data[i];
      if (bytes[i] !== 255 * data[i]) return raster;
    }
    return { ...raster, data: bytes };
  });
}

/** The brightest colour of a pixel, dimmed by its transparency. */
function brightness({ data, channels, hasAlpha }: Raster, pixel: number): number {
  const end = (pixel + 1) * channels - (hasAlpha ? 1 : 0);
  let most = 0;
  for (let i = pixel * channels; i < end; i++) most = Math.max(most, data[i]);
  return hasAlpha ? most * data[end] : most;
}

/** 1 where the mask's picture is bright, which marks a missing pixel. */
export function readMask(path: string, { width, height }: Picture): Promise<Uint8Array> {
  return readInput(path, (input) => {
    const picture = readImage(input);
    if (picture.width !== width || picture.height !== height) {
      const sizes = `${picture.width}×${picture.height}, but the picture is ${width}×${height}`;
      throw new InputError("input", `the mask is ${sizes}`);
    }
    if (picture.depth)
      throw new InputError("input", "the mask is a stack, but must be one picture");
    // An array of whole numbers may mark with 1, which is far from the white of its type.
    const isOfOnes =
      picture.sampleType === "uint8" && picture.data.every((value) => value <= 1 / 255);
    const threshold = isOfOnes ? 1 / 255 : 0.5;
    const mask = new Uint8Array(width * height);
    for (let pixel = 0; pixel < mask.length; pixel++)
      if (brightness(picture, pixel) >= threshold) mask[pixel] = 1;
    if (mask.includes(1)) return mask;
    throw new InputError("input", "the mask marks nothing: paint the missing pixels white");
  });
}

/** A table of nothing but numbers, as a picture. The reader's advice names flags that do not apply here. */
function numbersInTable(input: Input, what: string): Raster {
  const advice = `${what} holds nothing but numbers, written like 0.25, a row on each line`;
  let table: Table;
  try {
    table = readTable(input, { header: false });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError("input", error.message.replace(/; [^;]*--[a-z].*/, `; ${advice}`));
  }
  const { rows: height, columns, notes } = table;
  const text = columns.findIndex(({ levels }) => levels);
  if (text >= 0) throw new InputError("input", `column ${text + 1}: ${advice}`);
  notes.forEach(note);
  const width = columns.length;
  const data = new Float64Array(width * height).map(
    (_, i) => columns[i % width].values[Math.floor(i / width)],
  );
  return { width, height, channels: 1, data, hasAlpha: false, bitDepth: 16, sampleType: "float64" };
}

/** A picture, an array or a table of numbers, by the ending of its name. `piped` is what "-" holds. */
export function readNumbers(
  path: string,
  what: string,
  piped: "picture" | "table" = "table",
): Promise<Raster> {
  const isPicture =
    (path === "-" && piped === "picture") || /\.(png|jpe?g|tiff?|npy)(\.gz)?$/i.test(path);
  return readInput(path, (input) => (isPicture ? readImage(input) : numbersInTable(input, what)));
}

/** A blur, scaled so that it keeps the brightness. */
export async function readKernel(path: string): Promise<number[][]> {
  const picture = await readNumbers(path, "a kernel");
  const { width, height, channels, data } = picture;
  if (picture.depth) {
    throw new InputError(
      "file",
      `${path}: a kernel is one picture; blur a stack with --sigma X,Y,Z`,
    );
  }
  const entryAt = (pixel: number): number =>
    channels === 1 ? data[pixel] : brightness(picture, pixel);
  const kernel = Array.from({ length: height }, (_, r) =>
    Array.from({ length: width }, (_, c) => entryAt(r * width + c)),
  );
  const total = kernel.flat().reduce((sum, entry) => sum + entry, 0);
  if (total > 0) return kernel.map((row) => row.map((entry) => entry / total));
  throw new InputError(
    "file",
    `${path}: the kernel sums to ${total}, but a blur has a positive sum`,
  );
}
