import type { Raster } from "@grpda/io";
import { type Image, toRgba } from "@grpda/problems";

export type Pixels = ReturnType<typeof toRgba>;

/** How samples are shown: from `black` to `white`, and then to the power `exponent`. */
export interface Display {
  readonly black: number;
  readonly white: number;
  readonly exponent: number;
}

/** A picture as the page holds it, with what its file said of its samples. */
export interface Opened extends Pick<Raster, "bitDepth" | "profile" | "gamma" | "chromaticities"> {
  readonly image: Image;
  readonly display: Display;
  /** Whether the samples run from black at 0 to white at 1, so that a PNG can hold them as they are. */
  readonly isOnUnitScale: boolean;
}

export const PLAIN: Display = { black: 0, white: 1, exponent: 1 };
/** A deep picture whose highlights are below this is dim. */
const DIM = 0.5;
/** This share of the samples may be brighter than white, so that a hot pixel darkens nothing. */
const HIGHLIGHTS = 0.001;

export const isOpacity = ({ hasAlpha, channels }: Image, i: number): boolean =>
  hasAlpha && (i + 1) % channels === 0;

export function displayFor(
  image: Image,
  { bitDepth, gamma, isOnUnitScale }: Omit<Opened, "image" | "display">,
): Display {
  const exponent = gamma ? 1 / 2.2 / gamma : 1;
  if (bitDepth === 8 && isOnUnitScale) return { ...PLAIN, exponent };
  const sorted = image.data.filter((_, i) => !isOpacity(image, i)).sort();
  const black = Math.min(sorted[0], 0);
  const highlight = sorted[Math.ceil((1 - HIGHLIGHTS) * (sorted.length - 1))];
  const white = highlight > black ? highlight : sorted[sorted.length - 1];
  const fits = black === 0 && white >= DIM && white <= 1;
  return fits || white === black ? { ...PLAIN, exponent } : { black, white, exponent };
}

export function shown(image: Image, { black, white, exponent }: Display): Image {
  const level = (value: number): number =>
    Math.min(Math.max((value - black) / (white - black), 0), 1) ** exponent;
  return {
    ...image,
    data: image.data.map((value, i) => (isOpacity(image, i) ? value : level(value))),
  };
}

export const pixelsOf = (image: Image, display: Display): Pixels => toRgba(shown(image, display));
