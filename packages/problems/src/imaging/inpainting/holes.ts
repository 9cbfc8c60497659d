import { InputError, type LinearOperator, sparse } from "@grpda/linalg";
import { isList, show } from "@grpda/linalg/internal";
import {
  checkFlat,
  type Grid,
  type ImageLike,
  type Picture,
  type Range,
  rangeOf,
  shapeOf,
  toPicture,
} from "../image.js";
import type { Solution } from "../solving/model.js";

/** A picture with missing pixels. Its samples are a copy, in which the holes hold the latest filling. */
export interface Damage extends Picture {
  readonly holes: Int32Array;
  /** For each pixel, its place among the holes, or −1 if it is known. */
  readonly places: Int32Array;
  /** The index of each missing sample. */
  readonly missing: Int32Array;
  /** That of the known samples. */
  readonly range: Range;
}

/** Of the 3×3 pixels round one, row by row: those above, to the left, to the right and below. */
const SIDES = [1, 3, 5, 7];
/** The differences across and down, as weights on those pixels. */
export const SLOPES = [
  [0, 0, 0, 0, -1, 1, 0, 0, 0],
  [0, 0, 0, 0, -1, 0, 0, 1, 0],
];

export function damageOf(image: ImageLike, mask: ArrayLike<number | boolean>): Damage {
  const shape = shapeOf(image, "image");
  checkFlat(shape, "image");
  const pixels = shape.width * shape.height;
  if (!isList(mask) || mask.length !== pixels) {
    const given = isList(mask) ? `has ${mask.length} entries` : `is ${show(mask)}`;
    const needed = `an entry for each of the ${pixels} pixels`;
    throw new InputError("mask", `mask ${given}, but needs ${needed}`);
  }
  const places = new Int32Array(pixels).fill(-1);
  const holes = pixelsWhere(pixels, (pixel) => {
    const flag = mask[pixel];
    if (flag === 0 || flag === 1 || typeof flag === "boolean") return Boolean(flag);
    throw new InputError("mask", `mask[${pixel}] is ${show(flag)}, but must be 0, 1 or a boolean`);
  });
  if (holes.length === pixels)
    throw new InputError(
      "mask",
      "mask marks every pixel as missing, which leaves nothing to go on",
    );
  for (let k = 0; k < holes.length; k++) places[holes[k]] = k;
  const picture = toPicture(image, "image", { isIgnored: (pixel) => places[pixel] >= 0 });
  const { channels } = picture.grid;
  const missing = new Int32Array(holes.length * channels).map(
    (_, k) => channels * holes[Math.floor(k / channels)] + (k % channels),
  );
  fillFromRim(picture, holes);
  return { ...picture, holes, places, missing, range: rangeOf(picture.samples) };
}

function pixelsWhere(pixels: number, holds: (pixel: number) => boolean): Int32Array {
  const found = new Int32Array(pixels);
  let count = 0;
  for (let pixel = 0; pixel < pixels; pixel++) if (holds(pixel)) found[count++] = pixel;
  return found.slice(0, count);
}

/** Number k of the 3×3 pixels round one, row by row. Beyond an edge stands the nearest. */
export function neighbour({ width, height }: Grid, pixel: number, k: number): number {
  const down = k < 3 ? -width : k > 5 ? width : 0;
  const across = (k % 3) - 1;
  const [row, column] = [pixel + down, (pixel % width) + across];
  return (
    (row < 0 || row >= width * height ? pixel : row) + (column < 0 || column >= width ? 0 : across)
  );
}

/** From the rim inwards, each missing pixel takes the mean of its neighbours that are nearer the rim. */
function fillFromRim({ grid, samples }: Picture, holes: Int32Array): void {
  const { width, height, channels } = grid;
  const UNREACHED = 2 ** 30;
  const depths = new Int32Array(width * height);
  for (const pixel of holes) depths[pixel] = UNREACHED;
  const queue = new Int32Array(holes.length);
  let queued = 0;
  for (const pixel of holes) {
    if (!SIDES.some((side) => depths[neighbour(grid, pixel, side)] === 0)) continue;
    depths[pixel] = 1;
    queue[queued++] = pixel;
  }
  for (const pixel of queue) {
    let count = 0;
    for (const side of SIDES) {
      const other = neighbour(grid, pixel, side);
      if (depths[other] === UNREACHED) {
        depths[other] = depths[pixel] + 1;
        queue[queued++] = other;
      } else if (depths[other] < depths[pixel]) {
        count++;
        for (let c = 0; c < channels; c++)
          samples[pixel * channels + c] += samples[other * channels + c];
      }
    }
    for (let c = 0; c < channels; c++) samples[pixel * channels + c] /= count;
  }
}

/** The pixels that have a hole among these of their 3×3 neighbours. */
export function pixelsTouching({ grid, holes, places }: Damage, neighbours: number[]): Int32Array {
  const touches = new Uint8Array(places.length);
  for (const pixel of holes) for (const k of neighbours) touches[neighbour(grid, pixel, 8 - k)] = 1;
  return pixelsWhere(places.length, (pixel) => touches[pixel] === 1);
}

/**
 * Filters of 3×3 weights at the touched pixels, as Kx − offset for the missing samples x. The rows
 * go by pixel, then by channel, then by filter.
 */
export function filtersOn(
  { grid, samples, places, missing }: Damage,
  touched: Int32Array,
  filtersAt: (t: number) => number[][],
): { K: LinearOperator; offset: Float64Array } {
  const { channels } = grid;
  const offset = new Float64Array(touched.length * channels * filtersAt(0).length);
  const [rowIndices, columnIndices] = [0, 1].map(() => new Int32Array(9 * offset.length));
  const values = new Float64Array(9 * offset.length);
  let count = 0;
  for (let t = 0; t < touched.length; t++) {
    const filters = filtersAt(t);
    for (let k = 0; k < 9; k++) {
      const pixel = neighbour(grid, touched[t], k);
      for (let c = 0, row = t * channels * filters.length; c < channels; c++) {
        for (let j = 0; j < filters.length; j++, row++) {
          const weight = filters[j][k];
          if (places[pixel] < 0) offset[row] -= weight * samples[pixel * channels + c];
          else if (weight !== 0) {
            rowIndices[count] = row;
            columnIndices[count] = places[pixel] * channels + c;
            values[count++] = weight;
          }
        }
      }
    }
  }
  const shape = { rows: offset.length, columns: missing.length };
  const S = sparse({
    ...shape,
    rowIndices: rowIndices.subarray(0, count),
    columnIndices: columnIndices.subarray(0, count),
    values: values.subarray(0, count),
  });
  // With its entries hidden, core leaves the scaling alone, for which the steps were chosen.
  const K = { ...shape, apply: S.apply.bind(S), applyAdjoint: S.applyAdjoint.bind(S) };
  return { K, offset };
}

/** Puts an answer for the missing samples into the picture, which becomes the answer. */
export function filledBy({ samples, missing }: Damage, solution: Solution): Solution {
  for (let k = 0; k < missing.length; k++) samples[missing[k]] = solution.x[k];
  return { ...solution, x: samples };
}
