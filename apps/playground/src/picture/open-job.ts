import { readImage } from "@grpda/io";
import type { Image } from "@grpda/problems";
import { readSource } from "../worker/read-source.js";
import { shrink } from "./shrink.js";

/** Small enough for the slider to answer in a second or two. */
const LONGEST_SIDE = 512;

export async function openPicture(file: File): Promise<{ image: Image; notes: string[] }> {
  const given = await readSource(file, readImage);
  const image = shrink(given, LONGEST_SIDE);
  const [before, after] = [given, image].map(({ width, height }) => `${width}×${height}`);
  const note = `The picture was shrunk from ${before} to ${after}. The grpda command works at full size.`;
  return { image, notes: before === after ? [] : [note] };
}
