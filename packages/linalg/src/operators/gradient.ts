import { described } from "../algebra/structure.js";
import { DIFFERENCES, DIVERGENCES } from "../kernels/stencils.js";
import type { LinearOperator } from "../linear-operator.js";
import { type CheckedGrid, readGrid, type VolumeGrid } from "./grid.js";

/**
 * Forward differences in 1, 2 or 3 dimensions, zero at the far edge.
 *
 * Entry `dimensions·i + d` is the difference at sample i along axis d (width, height, depth), so
 * the `dimensions·channels` components of a pixel are adjacent.
 *
 * @example
 * const D = gradient({ width: 512, height: 512, channels: 3 });
 */
export function gradient(grid: VolumeGrid): LinearOperator {
  const shape = readGrid(grid, 3);
  const { axes, samples, width, height, depth, channels } = shape;
  const dimensions = axes.length;
  const differences = DIFFERENCES[dimensions - 1];
  const divergence = DIVERGENCES[dimensions - 1];
  const row = width * channels;
  const slice = row * height;

  /** Kᵀy on samples of the boundary, all in the same place along each axis. */
  function edge(y: Float64Array, out: Float64Array, from: number, to: number): void {
    for (let i = from; i < to; i++) out[i] = 0;
    for (let d = 0; d < dimensions; d++) {
      const { length, stride } = axes[d];
      const place = Math.floor(from / stride) % length;
      if (place > 0) for (let i = from; i < to; i++) out[i] += y[dimensions * (i - stride) + d];
      if (place < length - 1) for (let i = from; i < to; i++) out[i] -= y[dimensions * i + d];
    }
  }

  const K: LinearOperator = {
    rows: dimensions * samples,
    columns: samples,
    apply(u, out): void {
      for (let s = 0, start = 0; s < depth; s++) {
        // At a far edge a sample is its own neighbour, which gives the zero.
        const behind = s < depth - 1 ? slice : 0;
        for (let r = 0; r < height; r++, start += row) {
          const below = r < height - 1 ? row : 0;
          const last = start + row - channels;
          differences(u, out, start, last, channels, below, behind);
          differences(u, out, last, start + row, 0, below, behind);
        }
      }
    },
    applyAdjoint(y, out): void {
      for (let s = 0, start = 0; s < depth; s++) {
        const isInnerSlice = dimensions < 3 || (s > 0 && s < depth - 1);
        for (let r = 0; r < height; r++, start += row) {
          const second = start + channels;
          const last = start + row - channels;
          edge(y, out, start, second);
          if (width === 1) continue;
          const isInner = isInnerSlice && (dimensions < 2 || (r > 0 && r < height - 1));
          if (isInner) divergence(y, out, second, last, channels, row, slice);
          else edge(y, out, second, last);
          edge(y, out, last, start + row);
        }
      }
    },
    rowNorms(scale): Float64Array {
      const norms = new Float64Array(dimensions * samples);
      forEachDifference(shape, (k, i, next) => {
        norms[k] = scale ? Math.hypot(scale[i], scale[next]) : Math.SQRT2;
      });
      return norms;
    },
    columnNorms(scale): Float64Array {
      const squares = new Float64Array(samples);
      forEachDifference(shape, (k, i, next) => {
        const square = scale ? scale[k] ** 2 : 1;
        squares[i] += square;
        squares[next] += square;
      });
      return squares.map(Math.sqrt);
    },
    // Exact: the Laplacian of a path of n points has the top eigenvalue 4·sin²(π(n − 1)/2n).
    normBound: Math.hypot(
      ...axes.map(({ length }) => 2 * Math.sin((Math.PI * (length - 1)) / (2 * length))),
    ),
  };
  return described(K, {
    kind: "differences",
    perColumn: 2 * dimensions,
    forEach: (visit) => forEachDifference(shape, visit),
  });
}

/** Visits each row k of the operator that is not zero, with the two samples that it joins. */
function forEachDifference(
  { axes, samples }: CheckedGrid,
  visit: (k: number, i: number, next: number) => void,
): void {
  for (const [d, { length, stride }] of axes.entries()) {
    for (let start = 0; start < samples; start += length * stride) {
      const end = start + (length - 1) * stride;
      for (let i = start; i < end; i++) visit(axes.length * i + d, i, i + stride);
    }
  }
}
