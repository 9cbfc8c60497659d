import { extname } from "node:path";
import {
  type ImageSource,
  InputError,
  type Raster,
  type SampleType,
  writeJpeg,
  writeNpy,
  writePng,
  writeTiff,
} from "@grpda/io";
import type { Image } from "@grpda/problems";
import { secondsLeft, setAside } from "../frame/clock.js";
import { writeOutput } from "../frame/output-file.js";
import { counted, formatNumber, note } from "../frame/terminal.js";
import type { OutputFlags } from "./flags.js";
import { type Picture, whiteOf } from "./inputs.js";

type Format = "PNG" | "JPEG" | "TIFF" | "npy";

/** By the ending of the name. One with none, such as /dev/stdout, gets a PNG. */
const FORMATS: Record<string, Format | undefined> = {
  "": "PNG",
  ".png": "PNG",
  ".jpg": "JPEG",
  ".jpeg": "JPEG",
  ".tif": "TIFF",
  ".tiff": "TIFF",
  ".npy": "npy",
};
const TYPES = { 8: "uint8", 16: "uint16", 32: "float32", 64: "float64" } as const;
const DEEPEST = { JPEG: 8, PNG: 16, TIFF: 64, npy: 64 };
/** Measurements whose largest is in this range are taken to have white at 1 already. */
const NEAR_WHITE = [0.25, 1.5];
/** The time that writing takes is estimated from a strip of this many samples. */
const TRIAL_SAMPLES = 2 ** 18;

/** Whether a file's samples run from black at 0 to white at 1, and are not measurements on any scale. */
export const isOnUnitScale = (type: SampleType | undefined): boolean =>
  type === undefined || type === "uint8" || type === "uint16";

export function extremesOf(image: Image | Picture): [low: number, high: number] {
  const { data, channels, hasAlpha } = image;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < data.length; i++) {
    if (hasAlpha && (i + 1) % channels === 0) continue;
    if (data[i] < low) low = data[i];
    if (data[i] > high) high = data[i];
  }
  return [low / whiteOf(image), high / whiteOf(image)];
}

/** The file that a restored picture goes to. It refuses what it cannot hold before any work is done. */
export class PictureOutput {
  private readonly path: string;
  private readonly format: Format;
  private readonly flags: OutputFlags;

  constructor(path: string, flags: OutputFlags) {
    this.path = path;
    this.flags = flags;
    this.format =
      FORMATS[extname(path).toLowerCase()] ??
      this.refuse("end its name in .png, .jpg, .tif or .npy");
    const deepest = DEEPEST[this.format];
    if (Number(flags.depth) > deepest)
      this.refuse(`a ${this.format} has at most ${deepest} bits; write a .tif or a .npy`);
    if (flags.quality !== undefined && this.format !== "JPEG")
      this.refuse("--quality is for a .jpg");
  }

  checkHolds(picture: Picture): void {
    const { depth, channels, hasAlpha, data } = picture;
    const { format } = this;
    if (this.holdsAny) return;
    const colours = channels - (hasAlpha ? 1 : 0);
    if (depth || (colours !== 1 && colours !== 3)) {
      const what = depth ? `a stack of ${depth} slices` : `${colours} channels`;
      this.refuse(`a ${format} cannot hold ${what}; write a .tif or a .npy`);
    }
    if (
      format === "JPEG" &&
      hasAlpha &&
      data.some((value, i) => value < whiteOf(picture) && (i + 1) % channels === 0)
    ) {
      this.refuse("the picture is partly transparent, which a JPEG cannot be; write a .png");
    }
  }

  /** Keeps back from the solver the time that writing a large picture takes, but at most half. */
  reserveTime(picture: Picture): void {
    const { width, channels, data } = picture;
    const height = Math.ceil(TRIAL_SAMPLES / width / channels);
    const length = width * height * channels;
    if (secondsLeft() === Infinity || data.length < 16 * length) return;
    const middle = length * Math.floor(data.length / length / 2);
    const strip = { width, height, channels, hasAlpha: picture.hasAlpha };
    const samples = new Float64Array(data.subarray(middle, middle + length));
    const [low, high] = extremesOf({ ...strip, data: samples });
    const scaled = samples.map((value) => (value - low) / (high - low || 1));
    let seconds = 0;
    // The first time, the writer is still being compiled.
    for (let trial = 0; trial < 3; trial++) {
      const began = performance.now();
      this.encode({ ...strip, data: scaled }, this.sampleTypeFor(picture));
      seconds = (performance.now() - began) / 1000;
    }
    setAside(Math.min((seconds * data.length) / length, secondsLeft() / 2));
  }

  /** Writes the image as the original was stored, as far as the format and --depth allow. */
  async write(
    image: Image,
    original: Omit<Raster, keyof Image>,
  ): Promise<{ json: object; line: string }> {
    const sampleType = this.sampleTypeFor(original);
    const needsScale = isOnUnitScale(sampleType) && !isOnUnitScale(original.sampleType);
    const { stretched = image, ...scale } = needsScale ? stretch(image) : {};
    await writeOutput(this.path, this.encode({ ...original, ...stretched }, sampleType));
    if (this.holdsAny && original.gamma && Math.abs(2.2 * original.gamma - 1) > 0.1) {
      note(`The samples keep the input's gamma of ${original.gamma}, but only a .png can say so.`);
    }
    const { width, height, depth, channels, hasAlpha } = image;
    const bitDepth = Number(sampleType.replace(/\D/g, ""));
    const colours = channels - (hasAlpha ? 1 : 0);
    const kind = colours === 1 ? "grey" : colours === 3 ? "RGB" : counted(colours, "channel");
    const shape = `${[width, height, ...(depth ? [depth] : [])].join("×")}, ${kind}${hasAlpha ? " with alpha" : ""}`;
    return {
      json: { width, height, depth, channels, bitDepth, sampleType, ...scale, output: this.path },
      line: `Wrote ${this.path}: ${shape}, ${bitDepth} bits${sampleType[0] === "f" ? " in floating point" : ""}.`,
    };
  }

  private get holdsAny(): boolean {
    return this.format === "TIFF" || this.format === "npy";
  }

  private sampleTypeFor(original: Pick<Raster, "bitDepth" | "sampleType">): SampleType {
    const { depth } = this.flags;
    const bits = depth ?? (this.format === "JPEG" ? 8 : original.bitDepth);
    return (this.holdsAny && !depth && original.sampleType) || TYPES[bits];
  }

  private encode(image: ImageSource, sampleType: SampleType): Uint8Array {
    const source: ImageSource = { ...image, sampleType, bitDepth: sampleType === "uint8" ? 8 : 16 };
    if (this.format === "JPEG") return writeJpeg(source, { quality: this.flags.quality });
    return { PNG: writePng, TIFF: writeTiff, npy: writeNpy }[this.format](source);
  }

  private refuse(reason: string): never {
    throw new InputError("file", `cannot write ${this.path}: ${reason}`);
  }
}

/** Brings measurements between black and white, where they would be clipped or too dim to see. */
function stretch(image: Image): { stretched?: Image; black?: number; white?: number } {
  const [low, white] = extremesOf(image);
  const black = Math.min(low, 0);
  if (white === black || (low > -NEAR_WHITE[0] && white >= NEAR_WHITE[0] && white <= NEAR_WHITE[1]))
    return {};
  const ends = `black is ${formatNumber(black, 4)} and white is ${formatNumber(white, 4)}`;
  note(`The values were scaled to fit: ${ends}. A .tif or a .npy in floating point keeps them.`);
  const isAlpha = (i: number): boolean => image.hasAlpha && (i + 1) % image.channels === 0;
  const data = image.data.map((value, i) =>
    isAlpha(i) ? value : (value - black) / (white - black),
  );
  return { stretched: { ...image, data }, black, white };
}
