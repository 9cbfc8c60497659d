import type { LinearOperator } from "@grpda/linalg";
import type { Grid } from "../image.js";

/** The weight of slopes against that of bends. It keeps a wide hole from bulging. */
export const TENSION = 0.03;

/** For each pixel near a hole, cos 2φ and sin 2φ of the direction φ across the edge, times how clear it is. */
export type Directions = readonly [Float64Array, Float64Array];

/** The 3×3 pixels round one, row by row. Beyond an edge stands the nearest. */
export function neighbours({ width, height }: Grid, pixel: number, out: Int32Array): Int32Array {
  const column = pixel % width;
  const [left, right] = [column > 0 ? -1 : 0, column < width - 1 ? 1 : 0];
  for (let k = 0; k < 3; k++) {
    const middle = pixel + (k - 1) * width;
    const held = middle < 0 || middle >= width * height ? pixel : middle;
    out[3 * k] = held + left;
    out[3 * k + 1] = held;
    out[3 * k + 2] = held + right;
  }
  return out;
}

/**
 * For each touched pixel and channel: the bend (1 − c)·u₁₁ + (1 + c)·u₂₂ − 2s·u₁₂, and the two
 * slopes times √tension.
 *
 * @param placeOf Where a pixel's samples start in the input, or −1 if they count as zero.
 */
export function bends(
  grid: Grid,
  touched: Int32Array,
  [cosines, sines]: Directions,
  { placeOf, columns }: { placeOf(pixel: number): number; columns: number },
): LinearOperator {
  const { channels } = grid;
  const slope = Math.sqrt(TENSION);
  // One more pixel, after the input, stands for all that are not in it.
  const padded = new Float64Array(columns + channels);
  const links = new Int32Array(9 * touched.length);
  const around = new Int32Array(9);
  for (let t = 0; t < touched.length; t++) {
    neighbours(grid, touched[t], around);
    for (let k = 0; k < 9; k++)
      links[9 * t + k] = placeOf(around[k]) < 0 ? columns : placeOf(around[k]);
  }
  return {
    rows: 3 * channels * touched.length,
    columns,
    apply(x, out): void {
      const u = padded.fill(0, columns);
      u.set(x);
      for (let t = 0, l = 0, k = 0; t < touched.length; t++, l += 9) {
        for (let c = 0; c < channels; c++) {
          const here = u[links[l + 4] + c];
          const right = u[links[l + 5] + c];
          const below = u[links[l + 7] + c];
          const across = u[links[l + 3] + c] + right;
          const down = u[links[l + 1] + c] + below;
          const twist =
            u[links[l] + c] - u[links[l + 2] + c] - u[links[l + 6] + c] + u[links[l + 8] + c];
          out[k++] =
            across + down - 4 * here + cosines[t] * (down - across) - (sines[t] / 2) * twist;
          out[k++] = slope * (right - here);
          out[k++] = slope * (below - here);
        }
      }
    },
    applyAdjoint(y, out): void {
      const u = padded.fill(0);
      for (let t = 0, l = 0, k = 0; t < touched.length; t++, l += 9) {
        for (let c = 0; c < channels; c++, k += 3) {
          const across = (1 - cosines[t]) * y[k];
          const down = (1 + cosines[t]) * y[k];
          const twist = (sines[t] / 2) * y[k];
          u[links[l] + c] -= twist;
          u[links[l + 1] + c] += down;
          u[links[l + 2] + c] += twist;
          u[links[l + 3] + c] += across;
          u[links[l + 4] + c] -= 4 * y[k] + slope * (y[k + 1] + y[k + 2]);
          u[links[l + 5] + c] += across + slope * y[k + 1];
          u[links[l + 6] + c] += twist;
          u[links[l + 7] + c] += down + slope * y[k + 2];
          u[links[l + 8] + c] -= twist;
        }
      }
      out.set(u.subarray(0, columns));
    },
  };
}
