import { InputError, type Raster, readImage } from "@grpda/io";
import { formatNumber } from "../page/format.js";
import { readSource } from "../worker/read-source.js";
import { displayFor, type Opened } from "./display.js";
import { shrink } from "./shrink.js";

/** Small enough for the slider to answer in a second or two. */
const LONGEST_SIDE = 512;

/** Our readers keep 16 bits and stacks. The browser knows WebP, AVIF, GIF and more. */
async function decode(source: File | ImageBitmap): Promise<Raster> {
  if (!(source instanceof File)) return rasterOf(source);
  try {
    return await readSource(source, readImage);
  } catch (error) {
    // A browser would show the part of a damaged file that it can read, and say nothing.
    if (!(error instanceof InputError) || /damaged|cut short|limit/.test(error.message))
      throw error;
    return createImageBitmap(source).then(rasterOf, () => Promise.reject(error));
  }
}

function rasterOf(bitmap: ImageBitmap): Raster {
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext(
    "2d",
  ) as OffscreenCanvasRenderingContext2D;
  context.drawImage(bitmap, 0, 0);
  const { data: bytes } = context.getImageData(0, 0, width, height);
  const data = new Float64Array(bytes).map((byte) => byte / 255);
  return { width, height, channels: 4, data, hasAlpha: true, bitDepth: 8 };
}

/** The middle slice of a stack, and the first of channels that are neither grey nor RGB. */
function oneView(raster: Raster, notes: string[]): Raster {
  const { depth = 1, ...picture } = raster;
  const size = raster.data.length / depth;
  const data = raster.data.subarray((depth >> 1) * size, ((depth >> 1) + 1) * size);
  if (depth > 1)
    notes.push(
      `This is slice ${(depth >> 1) + 1} of ${depth}. The grpda command restores the whole stack.`,
    );
  const { channels, hasAlpha } = raster;
  if ([1, 3].includes(channels - Number(hasAlpha))) return { ...picture, data };
  notes.push(`This is the first of ${channels} channels.`);
  return {
    ...picture,
    channels: 1,
    hasAlpha: false,
    data: data.filter((_, i) => i % channels === 0),
  };
}

export async function openPicture(
  source: File | ImageBitmap,
): Promise<Opened & { notes: string[] }> {
  const notes: string[] = [];
  const given = oneView(await decode(source), notes);
  if (!given.data.every(Number.isFinite))
    throw new InputError("file", "The picture holds NaN or infinite samples");
  const image = shrink(given, LONGEST_SIDE);
  const [before, after] = [given, image].map(({ width, height }) => `${width}×${height}`);
  if (before !== after)
    notes.push(
      `The picture was shrunk from ${before} to ${after}. The grpda command works at full size.`,
    );
  const { bitDepth, profile, gamma, chromaticities, sampleType = "uint8" } = given;
  const stored = {
    bitDepth,
    profile,
    gamma,
    chromaticities,
    isOnUnitScale: ["uint8", "uint16"].includes(sampleType),
  };
  const display = displayFor(image, stored);
  if (display.black !== 0 || display.white !== 1) {
    const ends = `black is ${formatNumber(display.black, 3)} and white is ${formatNumber(display.white, 3)}`;
    notes.push(`The picture is stretched for display: ${ends}.`);
  }
  return { ...stored, image, display, notes };
}
