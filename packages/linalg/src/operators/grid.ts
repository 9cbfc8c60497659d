import { checkCount, show } from "../checks.js";
import { InputError } from "../input-error.js";

/** The shape of a signal or an image, whose samples are interleaved by pixel, row by row. */
export interface Grid {
  readonly width: number;
  /** Left out for a signal. */
  readonly height?: number;
  /** Default 1. */
  readonly channels?: number;
}

/** A grid that may have a third dimension. Its slices follow one another. */
export interface VolumeGrid extends Grid {
  readonly depth?: number;
}

export interface Axis {
  readonly length: number;
  /** The distance in the vector between neighbours. */
  readonly stride: number;
}

export interface CheckedGrid extends Required<VolumeGrid> {
  /** The axes that were given, the fastest first. */
  readonly axes: readonly Axis[];
  readonly samples: number;
}

/** With three components each, the samples can still be counted in 32 bits. */
const MAX_SAMPLES = 2 ** 29;
/** An image serves as its own grid, so these are passed over. */
const IMAGE_FIELDS = [
  "data",
  "hasAlpha",
  "bitDepth",
  "sampleType",
  "spacing",
  "unit",
  "profile",
  "gamma",
  "chromaticities",
];

export function readGrid(grid: VolumeGrid, maxDimensions: 2 | 3): CheckedGrid {
  const sides = (["width", "height", "depth"] as const).slice(0, maxDimensions);
  const form = `{ ${sides.join(", ")}, channels }`;
  if (typeof grid !== "object" || grid === null || Array.isArray(grid)) {
    throw new InputError("grid", `grid must be ${form}, not ${show(grid)}`);
  }
  const known: readonly string[] = [...sides, "channels", ...IMAGE_FIELDS];
  const unknown = Object.keys(grid).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError("grid", `grid has ${show(unknown)}, but must be ${form}`);
  }
  const { width, height = 1, depth = 1, channels = 1 } = grid;
  checkCount(channels, "grid", "grid.channels");
  const dimensions = grid.depth !== undefined ? 3 : grid.height !== undefined ? 2 : 1;
  const axes: Axis[] = [];
  let samples = channels;
  for (const side of sides.slice(0, dimensions)) {
    const length = grid[side] as number;
    checkCount(length, "grid", `grid.${side}`);
    axes.push({ length, stride: samples });
    samples *= length;
  }
  if (samples > MAX_SAMPLES) {
    throw new InputError("grid", `grid has ${samples} samples, and the limit is ${MAX_SAMPLES}`);
  }
  return { width, height, depth, channels, axes, samples };
}
