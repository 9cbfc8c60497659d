import type { LinearOperator } from "@grpda/linalg";
import type { Grid, Picture } from "../image.js";
import type { Range } from "../range.js";
import { GRADIENT_NORM } from "../steps.js";

/** A picture with its missing pixels, and the range of what is known. */
export interface Damage {
  readonly picture: Picture;
  readonly holes: Int32Array;
  /** A first guess at the whole. */
  readonly rimFill: Float64Array;
  /** The caller's start, or else that guess itself. */
  readonly start: Float64Array;
  readonly range: Range;
}

/** The index in the picture of each missing sample. */
export function missingSamples({ picture, holes }: Damage): Int32Array {
  const { channels } = picture.grid;
  return new Int32Array(holes.length * channels).map(
    (_, k) => channels * holes[Math.floor(k / channels)] + (k % channels),
  );
}

/** The gradient where it touches a hole, as Kx − offset for the missing samples x. */
export interface HoleGradient {
  readonly K: LinearOperator;
  readonly offset: Float64Array;
}

/** The pixel itself, then those to its right and below. At a far edge it is its own neighbour. */
function stencilOf({ width, height }: Grid, pixel: number): [number, number, number] {
  const right = (pixel + 1) % width === 0 ? pixel : pixel + 1;
  return [pixel, right, pixel + width < width * height ? pixel + width : pixel];
}

/** @param holes The missing pixels, whose samples are zero in the picture. */
export function holeGradient({ grid, samples }: Picture, holes: Int32Array): HoleGradient {
  const { width, height, channels } = grid;
  // Where a pixel's samples start in x, or −1 if they are known.
  const places = new Int32Array(width * height).fill(-1);
  for (let k = 0; k < holes.length; k++) places[holes[k]] = k * channels;
  const touches = (pixel: number): boolean =>
    stencilOf(grid, pixel).some((other) => places[other] >= 0);
  const touched = pixelsWhere(grid, touches);
  const links = new Int32Array(3 * touched.length);
  const offset = new Float64Array(2 * channels * touched.length);
  for (let t = 0, k = 0; t < touched.length; t++) {
    const [here, right, below] = stencilOf(grid, touched[t]);
    links.set([places[here], places[right], places[below]], 3 * t);
    for (let c = 0; c < channels; c++) {
      offset[k++] = samples[here * channels + c] - samples[right * channels + c];
      offset[k++] = samples[here * channels + c] - samples[below * channels + c];
    }
  }
  const K: LinearOperator = {
    rows: offset.length,
    columns: holes.length * channels,
    apply(x, out): void {
      for (let t = 0, k = 0; t < links.length; t += 3) {
        const here = links[t];
        const right = links[t + 1];
        const below = links[t + 2];
        for (let c = 0; c < channels; c++) {
          const value = here < 0 ? 0 : x[here + c];
          out[k++] = (right < 0 ? 0 : x[right + c]) - value;
          out[k++] = (below < 0 ? 0 : x[below + c]) - value;
        }
      }
    },
    applyAdjoint(y, out): void {
      out.fill(0);
      for (let t = 0, k = 0; t < links.length; t += 3) {
        const here = links[t];
        const right = links[t + 1];
        const below = links[t + 2];
        for (let c = 0; c < channels; c++, k += 2) {
          if (here >= 0) out[here + c] -= y[k] + y[k + 1];
          if (right >= 0) out[right + c] += y[k];
          if (below >= 0) out[below + c] += y[k + 1];
        }
      }
    },
    normBound: GRADIENT_NORM,
  };
  return { K, offset };
}

export function pixelsWhere(
  { width, height }: Grid,
  holds: (pixel: number) => boolean,
): Int32Array {
  const pixels = new Int32Array(width * height);
  let count = 0;
  for (let pixel = 0; pixel < pixels.length; pixel++) if (holds(pixel)) pixels[count++] = pixel;
  return pixels.slice(0, count);
}

/**
 * A first guess: from the rim inwards, each missing pixel takes the mean of its neighbours that are
 * nearer the rim.
 */
export function fillFromRim({ grid, samples }: Picture, holes: Int32Array): Float64Array {
  const { width, height, channels } = grid;
  const filled = samples.slice();
  const UNREACHED = 2 ** 30;
  const depths = new Int32Array(width * height);
  for (const pixel of holes) depths[pixel] = UNREACHED;
  const neighboursOf = (pixel: number): number[] => {
    const [, right, below] = stencilOf(grid, pixel);
    return [
      right,
      below,
      pixel % width === 0 ? pixel : pixel - 1,
      pixel < width ? pixel : pixel - width,
    ];
  };
  const queue = new Int32Array(holes.length);
  let queued = 0;
  for (const pixel of holes) {
    if (!neighboursOf(pixel).some((other) => depths[other] === 0)) continue;
    depths[pixel] = 1;
    queue[queued++] = pixel;
  }
  for (let k = 0; k < queued; k++) {
    const pixel = queue[k];
    let count = 0;
    for (const other of neighboursOf(pixel)) {
      if (depths[other] === UNREACHED) {
        depths[other] = depths[pixel] + 1;
        queue[queued++] = other;
      } else if (depths[other] < depths[pixel]) {
        count++;
        for (let c = 0; c < channels; c++)
          filled[pixel * channels + c] += filled[other * channels + c];
      }
    }
    for (let c = 0; c < channels; c++) filled[pixel * channels + c] /= count;
  }
  return filled;
}
