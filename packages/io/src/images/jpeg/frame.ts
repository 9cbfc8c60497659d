import { viewOf } from "../../input/bytes.js";
import { refuse } from "../../input/refuse.js";
import { checkSize, refuseShortFile } from "../raster.js";
import { Marker, refuseDamage, type Segment } from "./segments.js";

/** One channel, as blocks of 8×8 cosine coefficients. */
export interface Component {
  readonly id: number;
  /** Its blocks across and down in one unit of an interleaved scan. */
  readonly across: number;
  readonly down: number;
  /** Its size in samples, which is less than the picture's if it is subsampled. */
  readonly width: number;
  readonly height: number;
  readonly blocksPerRow: number;
  readonly coefficients: Int16Array;
  /** For each coefficient, the lowest bit that a scan has sent, or −1 before the first. */
  readonly precisions: Int8Array;
  readonly table: number;
  /** The quantisation steps, as they stood at its first scan. */
  steps?: Uint16Array;
}

export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly isProgressive: boolean;
  /** How many units an interleaved scan has, across and down. */
  readonly units: readonly [number, number];
  /** The largest `across` and `down` of a component. */
  readonly sampling: readonly [number, number];
  readonly components: readonly Component[];
}

const FRAMES = [Marker.baseline, Marker.extended, Marker.progressive];
const OTHER_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];
/** A block of 8×8 pixels takes at least one bit. */
const MOST_PIXELS_PER_BYTE = 512;

export function readFrame(segments: readonly Segment[]): Frame {
  const supported = "only 8-bit baseline and progressive JPEG can be read; convert it to PNG";
  if (segments.some(({ marker }) => OTHER_FRAMES.includes(marker))) {
    refuse(`the JPEG is lossless, hierarchical or arithmetic-coded, and ${supported}`);
  }
  const frames = segments.filter(({ marker }) => FRAMES.includes(marker));
  if (frames.length !== 1) refuseDamage(`it has ${frames.length} frame headers`);
  const [{ marker, body }] = frames;
  const count = body[5];
  if (![1, 3, 4].includes(count) || body.length !== 6 + 3 * count) {
    refuseDamage("its frame header does not describe 1, 3 or 4 channels");
  }
  if (body[0] !== 8) refuse(`the JPEG has ${body[0]} bits a sample, and ${supported}`);
  const [height, width] = [1, 3].map((at) => viewOf(body).getUint16(at));
  checkSize(width, height, Math.min(count, 3));
  const coded = segments.reduce((total, { data }) => total + (data?.length ?? 0), 0);
  if (width * height > MOST_PIXELS_PER_BYTE * coded) refuseShortFile(width, height);

  const listed = Array.from({ length: count }, (_, k) => {
    const [id, factors, table] = body.subarray(6 + 3 * k);
    const [across, down] = count === 1 ? [1, 1] : [factors >> 4, factors & 15];
    if (Math.min(across, down) < 1 || Math.max(across, down) > 4) {
      refuseDamage(`a channel is sampled ${across}×${down}`);
    }
    return { id, across, down, table };
  });
  const sampling = [
    Math.max(...listed.map(({ across }) => across)),
    Math.max(...listed.map(({ down }) => down)),
  ] as const;
  const units = [Math.ceil(width / 8 / sampling[0]), Math.ceil(height / 8 / sampling[1])] as const;
  const components = listed.map((component) => ({
    ...component,
    width: Math.ceil((width * component.across) / sampling[0]),
    height: Math.ceil((height * component.down) / sampling[1]),
    blocksPerRow: units[0] * component.across,
    // Pages that no scan reaches are never touched, so a false size costs nothing.
    coefficients: new Int16Array(64 * units[0] * component.across * units[1] * component.down),
    precisions: new Int8Array(64).fill(-1),
  }));
  return {
    width,
    height,
    isProgressive: marker === Marker.progressive,
    units,
    sampling,
    components,
  };
}
