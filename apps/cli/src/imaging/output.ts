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
import { writeOutput } from "../frame/output-file.js";
import { counted, formatNumber, note } from "../frame/terminal.js";
import type { OutputFlags } from "./flags.js";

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

/** Whether a file's samples run from black at 0 to white at 1, and are not measurements on any scale. */
export const isOnUnitScale = (type: SampleType | undefined): boolean =>
  type === undefined || type === "uint8" || type === "uint16";

export function extremesOf({ data, channels, hasAlpha }: Image): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < data.length; i++) {
    if (hasAlpha && (i + 1) % channels === 0) continue;
    if (data[i] < low) low = data[i];
    if (data[i] > high) high = data[i];
  }
  return [low, high];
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

  checkHolds({ depth, channels, hasAlpha, data }: Raster): void {
    const { format } = this;
    if (format === "TIFF" || format === "npy") return;
    const colours = channels - (hasAlpha ? 1 : 0);
    if (depth || (colours !== 1 && colours !== 3)) {
      const what = depth ? `a stack of ${depth} slices` : `${colours} channels`;
      this.refuse(`a ${format} cannot hold ${what}; write a .tif or a .npy`);
    }
    if (
      format === "JPEG" &&
      hasAlpha &&
      data.some((value, i) => value < 1 && (i + 1) % channels === 0)
    ) {
      this.refuse("the picture is partly transparent, which a JPEG cannot be; write a .png");
    }
  }

  /** Writes the image as the original was stored, as far as the format and --depth allow. */
  async write(
    image: Image,
    original: Omit<Raster, keyof Image>,
  ): Promise<{ json: object; line: string }> {
    const { format, flags } = this;
    const holdsAny = format === "TIFF" || format === "npy";
    const bits = flags.depth ?? (format === "JPEG" ? 8 : original.bitDepth);
    const sampleType = (holdsAny && !flags.depth && original.sampleType) || TYPES[bits];
    const needsScale = isOnUnitScale(sampleType) && !isOnUnitScale(original.sampleType);
    const { stretched = image, ...scale } = needsScale ? stretch(image) : {};
    const source: ImageSource = {
      ...original,
      ...stretched,
      sampleType,
      bitDepth: sampleType === "uint8" ? 8 : 16,
    };
    const writers = {
      PNG: writePng,
      JPEG: () => writeJpeg(source, { quality: flags.quality }),
      TIFF: writeTiff,
      npy: writeNpy,
    };
    await writeOutput(this.path, writers[format](source));
    if (holdsAny && original.gamma && Math.abs(2.2 * original.gamma - 1) > 0.1) {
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
