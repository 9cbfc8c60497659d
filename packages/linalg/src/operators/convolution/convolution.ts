import { checkChoice, checkOptionNames, checkShape, isList, toVector } from "../../checks.js";
import type { LinearOperator } from "../../linear-operator.js";
import { type DenseLike, readDense } from "../../stored/dense.js";
import { copyStrided, maxAbs, sum } from "../../vectors.js";
import { type Grid, readGrid } from "../grid.js";
import { BOUNDARIES, type Boundary, paddedLine } from "./boundary.js";
import { type ConvolutionMethod, chooseFilter, spanOf, type Weights } from "./choose-filter.js";

export interface ConvolutionOptions {
  /** What lies beyond the edge. Default `"reflect"`. */
  readonly boundary?: Boundary;
  /** Default `"auto"`: the cheapest for this kernel and grid. */
  readonly method?: ConvolutionMethod | "auto";
}

export interface ConvolutionOperator extends LinearOperator {
  readonly method: ConvolutionMethod;
}

/**
 * Convolves each channel of a signal or an image, and keeps its size:
 * (Ku)[r, c] = Σ kernel[a][b]·u[r + a₀ − a, c + b₀ − b], with the centre (a₀, b₀) at half the
 * kernel's height and width, rounded down. A list of numbers is a kernel of one row.
 *
 * @example
 * const blur = convolution({ width: 640, height: 480 }, [[0, 0.2, 0], [0.2, 0.2, 0.2], [0, 0.2, 0]]);
 */
export function convolution(
  grid: Grid,
  kernel: ArrayLike<number> | DenseLike,
  options: ConvolutionOptions = {},
): ConvolutionOperator {
  const shape = readGrid(grid, 2);
  const weights = readKernel(kernel);
  checkOptionNames(options, ["boundary", "method"]);
  const { boundary = "reflect", method = "auto" } = options;
  checkChoice(boundary, "boundary", Object.keys(BOUNDARIES));
  checkChoice(method, "method", ["auto", "direct", "separable", "fft"]);
  const normBound = schurBound(shape, weights, boundary);
  return { ...convolve(shape, weights, boundary, method), normBound };
}

export function readKernel(kernel: ArrayLike<number> | DenseLike): Weights {
  if (isList(kernel) && !isList(kernel[0])) {
    checkShape({ rows: 1, columns: kernel.length }, "kernel");
    return [toVector(kernel as ArrayLike<number>, "kernel")];
  }
  const matrix = readDense(kernel as DenseLike, "kernel");
  const { rows, columns, stride } = matrix;
  const entries = matrix.entries();
  return Array.from({ length: rows }, (_, a) => entries.slice(a * stride, a * stride + columns));
}

/** Pads a channel by the boundary rule, filters it and crops it. The adjoint runs the other way. */
function convolve(
  { width, height, channels }: Required<Grid>,
  weights: Weights,
  boundary: Boundary,
  method: ConvolutionMethod | "auto",
): ConvolutionOperator {
  const rows = paddedLine(height, weights.length, boundary);
  const columns = paddedLine(width, weights[0].length, boundary);
  const stride = columns.length;
  const length = rows.length * stride;
  const span = spanOf(weights, stride);
  const filter = chooseFilter(weights, stride, length, method);
  const signal = filter.block.heap.doubles;
  const row = width * channels;
  return {
    rows: height * row,
    columns: height * row,
    method: filter.method,
    backend: filter.backend,
    apply(u, out): void {
      const at = filter.block.address();
      for (let channel = 0; channel < channels; channel++) {
        signal.fill(0, boundary === "zero" ? at : at + length, at + filter.capacity);
        for (let p = 0; p < rows.length; p++) {
          if (rows[p] < 0) continue;
          pad(u, rows[p] * row + channel, channels, columns, signal, at + p * stride);
        }
        filter.run("forward");
        for (let r = 0; r < height; r++) {
          copyStrided(signal, at + r * stride, 1, out, r * row + channel, channels, width);
        }
      }
    },
    applyAdjoint(y, out): void {
      const at = filter.block.address();
      out.fill(0);
      for (let channel = 0; channel < channels; channel++) {
        signal.fill(0, at, at + filter.capacity);
        for (let r = 0; r < height; r++) {
          copyStrided(y, r * row + channel, channels, signal, at + span + r * stride, 1, width);
        }
        filter.run("adjoint");
        for (let p = 0; p < rows.length; p++) {
          if (rows[p] < 0) continue;
          fold(out, rows[p] * row + channel, channels, columns, signal, at + p * stride);
        }
      }
    },
  };
}

function pad(
  image: Float64Array,
  start: number,
  channels: number,
  columns: Int32Array,
  signal: Float64Array,
  at: number,
): void {
  for (let q = 0; q < columns.length; q++) {
    if (columns[q] >= 0) signal[at + q] = image[start + columns[q] * channels];
  }
}

/** The adjoint of `pad`. */
const fold: typeof pad = (image, start, channels, columns, signal, at) => {
  for (let q = 0; q < columns.length; q++) {
    if (columns[q] >= 0) image[start + columns[q] * channels] += signal[at + q];
  }
};

/** ‖K‖² ≤ the largest row sum of |K| times its largest column sum. */
function schurBound(grid: Required<Grid>, weights: Weights, boundary: Boundary): number {
  const sizes = weights.map((row) => row.map(Math.abs));
  // A column sum depends only on the nearby edges, so a small image has them all.
  const width = Math.min(grid.width, 2 * sizes[0].length + 1);
  const height = Math.min(grid.height, 2 * sizes.length + 1);
  const absolute = convolve({ width, height, channels: 1 }, sizes, boundary, "auto");
  const columnSums = new Float64Array(width * height);
  absolute.applyAdjoint(new Float64Array(width * height).fill(1), columnSums);
  return Math.sqrt(sum(Float64Array.from(sizes, sum))) * Math.sqrt(maxAbs(columnSums));
}
