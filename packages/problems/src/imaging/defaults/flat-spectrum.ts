import { kronecker } from "@grpda/linalg";
import { sum } from "@grpda/linalg/internal";
import { type Ranged, rangeOf, type StoredPicture, sampleCount } from "../image.js";
import { scattered } from "./statistics.js";

/** The side of a patch: several times the width over which a camera smears its noise. */
const SIDE = 16;
const AREA = SIDE * SIDE;
const MOST_PATCHES = 640;
/** The share of the patches that count as flat. */
const FLAT_SHARE = 0.15;
/** The borders of the bands, in half-cycles across a patch. Below the first is shading. */
const BORDERS = [1.2, 3.1, 5, 7.5, 11, 15, Infinity];
const BANDS = 6;
/** Patches are ranked by the bands up to this one, where texture is strongest. */
const RANKING_BANDS = 3;
/** Brightness, and the two directions of colour. They are orthonormal, so white noise keeps its size. */
const BRIGHTNESS = [[1, 1, 1].map((entry) => entry / Math.sqrt(3))];
const COLOUR = [
  [1, 0, -1].map((entry) => entry / Math.SQRT2),
  [1, -2, 1].map((entry) => entry / Math.sqrt(6)),
];

/** What the flattest patches of a picture hold, which is noise and the faintest of its texture. */
export interface Spectrum {
  /** The root mean square of the cosine coefficients in each band, from coarse to fine. */
  readonly bands: readonly number[];
  /** The same for the median of all patches, flat or not. */
  readonly typical: readonly number[];
  /** The share of all coefficients that each band has. */
  readonly shares: readonly number[];
  /** Of the differences between neighbours. It is 3 for Gaussian noise, and more where there are edges. */
  readonly kurtosis: number;
}

interface Patch {
  /** The sums of squares in each band: for the white squares of a chessboard of coefficients, then the black. */
  readonly energies: Float64Array;
  readonly kurtosis: number;
}

/** Undefined for a picture too small to tell. Only RGB has a spectrum of colour. */
export function flatSpectra(
  picture: Ranged<StoredPicture>,
): { brightness: Spectrum; colour?: Spectrum } | undefined {
  const { width, height, channels } = picture.grid;
  if (Math.min(width, height) < 2 * SIDE) return undefined;
  const corners = cornersOf(picture);
  if (corners.length === 0) return undefined;
  const analyse = analyser(picture);
  const spectrumAlong = (directions: number[][]): Spectrum =>
    spectrumOf(corners.map((corner, k) => analyse(corner, directions[k % directions.length])));
  if (channels === 3)
    return { brightness: spectrumAlong(BRIGHTNESS), colour: spectrumAlong(COLOUR) };
  const each = Array.from({ length: channels }, (_, k) =>
    Array.from({ length: channels }, (_, c) => Number(c === k)),
  );
  return { brightness: spectrumAlong(each) };
}

/** The first samples of patches all over the picture, but for those that were clipped or painted flat. */
function cornersOf({ grid, samples, range, white = 1 }: Ranged<StoredPicture>): number[] {
  const [low, high] = range.map((end) => white * end);
  const { width, height, depth = 1, channels } = grid;
  const count = Math.min(Math.ceil(sampleCount(grid) / channels / (AREA / 8)), MOST_PATCHES);
  const corners = Array.from({ length: count }, (_, k) => {
    const place = ((k + 0.5) / count) * depth;
    const row = Math.floor(place) * height + Math.floor((place % 1) * (height - SIDE + 1));
    return channels * (row * width + Math.floor(scattered(k) * (width - SIDE + 1)));
  });
  return corners.filter((corner) => {
    let [clipped, repeated] = [0, 0];
    for (let r = 0; r < SIDE; r++) {
      for (let i = corner + r * width * channels, end = i + SIDE * channels; i < end; i++) {
        if (samples[i] === low || samples[i] === high) clipped++;
        if (r > 0 && samples[i] === samples[i - width * channels]) repeated++;
      }
    }
    return clipped < (AREA * channels) / 2 && repeated < 0.75 * AREA * channels;
  });
}

/** The band of each coefficient, or −1. */
const bandsOf = (): Int8Array =>
  new Int8Array(AREA).map(
    (_, k) =>
      BORDERS.findIndex((border) => Math.hypot(Math.floor(k / SIDE), k % SIDE) < border) - 1,
  );

function analyser({
  grid,
  samples,
  white = 1,
}: StoredPicture): (corner: number, direction: number[]) => Patch {
  const { width, channels } = grid;
  const slots = bandsOf().map((band, k) =>
    band < 0 ? band : band + BANDS * ((Math.floor(k / SIDE) + k) % 2),
  );
  const cosines = Array.from({ length: SIDE }, (_, frequency) =>
    Array.from(
      { length: SIDE },
      (_, c) =>
        Math.sqrt((frequency ? 2 : 1) / SIDE) * Math.cos((Math.PI * frequency * (c + 0.5)) / SIDE),
    ),
  );
  // At this size, two small products are faster than `dct`.
  const transform = kronecker([cosines, cosines]);
  const [patch, waves] = [new Float64Array(AREA), new Float64Array(AREA)];
  return (corner, direction) => {
    for (let row = 0, k = 0; row < SIDE; row++) {
      for (let i = corner + channels * row * width; k < SIDE * (row + 1); k++) {
        let total = 0;
        for (let c = 0; c < channels; c++) total += direction[c] * samples[i++];
        patch[k] = total / white;
      }
    }
    transform.apply(patch, waves);
    const energies = new Float64Array(2 * BANDS);
    for (let k = 0; k < AREA; k++) if (slots[k] >= 0) energies[slots[k]] += waves[k] * waves[k];
    return { energies, kurtosis: kurtosisOf(patch) };
  };
}

function kurtosisOf(patch: Float64Array): number {
  let second = 0;
  let fourth = 0;
  // Fourth powers are taken relative to the patch's range, so that they cannot overflow.
  const [low, high] = rangeOf(patch);
  const scale = 1 / (high - low);
  for (let k = 1; k < AREA; k++) {
    const across = k % SIDE === 0 ? 0 : (scale * (patch[k] - patch[k - 1])) ** 2;
    const down = k < SIDE ? 0 : (scale * (patch[k] - patch[k - SIDE])) ** 2;
    second += across + down;
    fourth += across * across + down * down;
  }
  return (2 * (AREA - SIDE) * fourth) / second ** 2 || 0;
}

/** Patches are chosen by one half of their coefficients and measured by the other, so luck is not taken for quiet. */
function spectrumOf(patches: Patch[]): Spectrum {
  const count = Math.ceil(FLAT_SHARE * patches.length);
  const sums = new Float64Array(BANDS);
  const sizes = new Float64Array(BANDS);
  for (const band of bandsOf()) if (band >= 0) sizes[band]++;
  const kurtoses: number[] = [];
  for (const half of [0, BANDS]) {
    const roughness = ({ energies }: Patch): number =>
      sum(energies.subarray(half, half + RANKING_BANDS));
    const ranked = patches.map((patch) => ({ ...patch, rank: roughness(patch) }));
    for (const { energies, kurtosis } of ranked.sort((a, b) => a.rank - b.rank).slice(0, count)) {
      for (let band = 0; band < BANDS; band++) sums[band] += energies[BANDS - half + band];
      kurtoses.push(kurtosis);
    }
  }
  return {
    bands: Array.from(sums, (energy, band) => Math.sqrt(energy / count / sizes[band])),
    typical: Array.from(sizes, (size, band) => {
      const totals = Float64Array.from(
        patches,
        ({ energies }) => energies[band] + energies[BANDS + band],
      );
      return Math.sqrt(totals.sort()[patches.length >> 1] / size);
    }),
    shares: Array.from(sizes, (size) => size / AREA),
    kurtosis: kurtoses.sort((a, b) => a - b)[count],
  };
}
