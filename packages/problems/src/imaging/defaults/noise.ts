import { type ImageLike, type Ranged, type StoredPicture, toStored } from "../image.js";
import { flatSpectra, type Spectrum } from "./flat-spectrum.js";
import { typicalResponse } from "./statistics.js";

/** What is known of a picture's noise. All figures are for one sample. */
export interface Noise {
  /** The standard deviation of the part that is independent from pixel to pixel. */
  readonly white: number;
  /** That of all the noise. */
  readonly deviation: number;
  /**
   * Noise that a camera or JPEG has smeared over several pixels: how strong white noise would be
   * that has as much at those scales, in brightness and in colour.
   */
  readonly smeared: { readonly brightness: number; readonly colour: number };
  /** From 0 to 1: how sure it is that this is noise, and not texture that covers the whole picture. */
  readonly belief: number;
  /** From 0 to 1: how much of what a typical patch holds at those scales is in the flattest too. */
  readonly prominence: number;
  /** The brightest sample less the darkest. */
  readonly contrast: number;
}

/** The bands of `flatSpectra`, by their wavelengths of about 15, 8 and 5 pixels. Colour is smeared more widely. */
const [COARSE, COLOUR_BAND, BRIGHTNESS_BAND] = [0, 1, 2];
/** Chance alone lifts a band this far above white noise. */
const CHANCE = 1.1;
/** A floor below this share of the contrast may come from rounding, which follows any smearing. */
const ROUNDED = 1 / 128;
/** At lower odds there is no noise to speak of, and a clean drawing is left as it is. */
const HOPELESS = -6;

/**
 * The standard deviation of an image's noise, whether it is white, or smeared over several pixels as
 * by a camera. Texture as fine as single pixels counts as noise.
 */
export function estimateNoise(image: ImageLike): number {
  return noiseOf(toStored(image)).deviation;
}

export function noiseOf(picture: Ranged<StoredPicture>): Noise {
  const white = whiteNoiseOf(picture);
  const [low, high] = picture.range;
  const contrast = high - low;
  const spectra = flatSpectra(picture);
  if (!spectra) {
    const smeared = { brightness: 0, colour: 0 };
    return { white, deviation: white, smeared, belief: 0, prominence: 0, contrast };
  }
  const { brightness, colour } = spectra;
  // In RGB, brightness is one of three orthonormal directions.
  const share = colour ? 1 / 3 : 1;
  const excess = ({ bands }: Spectrum, band: number): number =>
    Math.max(bands[band] ** 2 - (CHANCE * Math.max(bands[bands.length - 1], white)) ** 2, 0);
  const variance = (spectrum: Spectrum): number =>
    spectrum.shares.reduce(
      (total, part, band) => total + part * excess(spectrum, Math.max(band, COLOUR_BAND)),
      0,
    );
  const strength = (Math.sqrt(share) * brightness.bands[BRIGHTNESS_BAND]) / contrast;
  const whiteness = white > ROUNDED * contrast ? whitenessOf(brightness, colour) : 0;
  const belief = beliefIn(brightness, strength, whiteness);
  const added = share * variance(brightness) + (colour ? (1 - share) * variance(colour) : 0);
  return {
    white,
    deviation: Math.sqrt(white ** 2 + belief * added),
    smeared: {
      brightness: Math.sqrt(share * excess(brightness, BRIGHTNESS_BAND)),
      colour: colour ? Math.sqrt(excess(colour, COLOUR_BAND)) : 0,
    },
    belief,
    prominence:
      Math.min(brightness.bands[BRIGHTNESS_BAND] / brightness.typical[BRIGHTNESS_BAND], 1) || 0,
    contrast,
  };
}

/**
 * The log-odds against smeared noise that come from a white floor. What smears noise leaves a
 * spectrum that still falls at the finest scale, and no white noise in the colours.
 */
function whitenessOf(brightness: Spectrum, colour: Spectrum | undefined): number {
  const finest = ({ bands }: Spectrum): number => bands[bands.length - 1];
  const lastFall = (spectrum: Spectrum): number =>
    spectrum.bands[spectrum.bands.length - 2] / finest(spectrum);
  const isWhiteInColour =
    colour &&
    colour.bands[BRIGHTNESS_BAND + 1] < 1.15 * finest(colour) &&
    finest(colour) > finest(brightness) / 2;
  return -50 * Math.log(Math.min(lastFall(brightness) / 1.5, 1)) + (isWhiteInColour ? 6 : 0);
}

/**
 * Four signs tell texture from noise. Its spectrum keeps rising towards coarse scales, where that
 * of noise levels off; it has edges, and so heavy tails; it is strong beside the contrast; and it
 * goes on to the finest scale, where smeared noise falls away.
 * The coefficients are those of a logistic curve, fitted as docs/imaging-defaults.md describes.
 */
function beliefIn({ bands, kurtosis }: Spectrum, strength: number, whiteness: number): number {
  const rise = bands[COARSE] / bands[BRIGHTNESS_BAND];
  const fall = Math.min(bands[BRIGHTNESS_BAND] / bands[bands.length - 1], 10);
  // What has clearly levelled off is noise at any strength.
  const suspicion = strength * Math.min(Math.max((rise - 1.7) / 0.8, 0), 1);
  const texture =
    4 * Math.log(Math.max(rise, 1) / 2.5) -
    1.5 * Math.log(fall / 5) +
    12 * Math.log(Math.max(kurtosis / 3, 1)) +
    90 * suspicion;
  // Stripes and weaves have a peak in their spectrum, or lighter tails than any noise.
  const pattern = -30 * (Math.log(Math.min(rise / 0.8, 1)) + Math.log(Math.min(kurtosis / 2.7, 1)));
  // The contrast of nothing but Gaussian noise is still five times its strength.
  const surplus = 200 * Math.max(strength - 0.2, 0);
  const logOdds = 5.5 - texture - pattern - surplus - whiteness;
  return logOdds > HOPELESS ? 1 / (1 + Math.exp(-logOdds)) : 0;
}

/** The typical size of the second differences along both axes, which edges and shading hardly reach. */
export const whiteNoiseOf = (picture: StoredPicture): number =>
  typicalResponse(picture, [1, -2, 1], [1, -2, 1]);

/** How much most neighbours differ beyond their noise. The edges of a drawing are too few to count. */
export function textureOf(picture: StoredPicture, white: number): number {
  return Math.sqrt(
    Math.max(typicalResponse(picture, [1, -1], [1]) ** 2 - (CHANCE * white) ** 2, 0),
  );
}
