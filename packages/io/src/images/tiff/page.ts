import { refuse } from "../../input/refuse.js";
import { checkSize } from "../raster.js";
import type { Kind } from "../sample-types.js";
import { CODECS, Compression } from "./compression.js";
import { type Directory, refuseDamage } from "./directories.js";

export const Photometric = {
  whiteIsZero: 0,
  blackIsZero: 1,
  rgb: 2,
  palette: 3,
  inks: 5,
  lumaChroma: 6,
};
export const ExtraSample = { unspecified: 0, premultipliedAlpha: 1, alpha: 2 };

/** What the pages of a stack must agree on. */
export interface PageFormat {
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly bits: number;
  readonly kind: Kind;
  readonly photometric: number;
}

/** By the field sampleFormat. Samples of an undefined format are unsigned. */
export const KINDS: readonly (Kind | undefined)[] = [undefined, "u", "i", "f", "u"];
const WIDTHS = { u: [32, 64], i: [8, 16, 32, 64], f: [16, 32, 64] };
/** By the field photometric: the samples that make a colour. */
const COLOURS = [1, 1, 3, 1, undefined, 4, 3];

// biome-ignore format: one table
const OTHER_COMPRESSIONS: Record<number, string | undefined> = { 2: "fax", 3: "fax", 4: "fax", 6: "old JPEG", 34712: "JPEG 2000", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP" };

export function readFormat(page: Directory): PageFormat {
  const [width, height] = [page.integer("width"), page.integer("height")];
  const samples = page.integer("samplesPerPixel", 1);
  checkSize(width, height, samples);
  const compression = page.integer("compression", Compression.none);
  if (!CODECS[compression]) {
    const name = OTHER_COMPRESSIONS[compression] ?? `number ${compression}`;
    refuse(`the TIFF's compression (${name}) cannot be read; save it with none, LZW or Deflate`);
  }
  const bits = shared(page, "bitsPerSample");
  const kind = KINDS[shared(page, "sampleFormat")];
  if (!kind || !(WIDTHS[kind].includes(bits) || (kind === "u" && bits > 0 && bits <= 16))) {
    return refuse(`the TIFF's samples, of ${bits} bits, are of a kind that cannot be read`);
  }
  const photometric = page.integer(
    "photometric",
    samples < 3 ? Photometric.blackIsZero : Photometric.rgb,
  );
  const colours = COLOURS[photometric];
  const isJpeg = compression === Compression.jpeg;
  const isMeasured = photometric === Photometric.blackIsZero || photometric === Photometric.rgb;
  if (!colours || (photometric === Photometric.lumaChroma && !isJpeg)) {
    return refuse(
      `the TIFF's colour space (${photometric}) cannot be read; save it as grey or RGB`,
    );
  }
  const isSingle = photometric !== Photometric.palette || samples === 1;
  if (
    samples < colours ||
    !isSingle ||
    (!isMeasured && (kind !== "u" || bits > 16)) ||
    (isJpeg && bits !== 8)
  ) {
    refuseDamage("its samples do not suit its colour space");
  }
  if (page.integer("imageDepth", 1) > 1)
    refuse("the TIFF has a volume in one page; save it with a page for each slice");
  return { width, height, samples, bits, kind, photometric };
}

/** A field with an entry for each sample, which must all be the same. It is 1 by default. */
function shared(page: Directory, name: "bitsPerSample" | "sampleFormat"): number {
  const [field, first] = [page.field(name), page.integer(name, 1)];
  const count = Math.min(field?.count ?? 0, page.integer("samplesPerPixel", 1));
  for (let k = 1; k < count; k++) {
    if (field?.at(k) !== first)
      refuse("the TIFF's channels are of different types, which cannot be read");
  }
  return first;
}
