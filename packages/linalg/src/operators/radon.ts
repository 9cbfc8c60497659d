import { checkCount, checkNumber, checkOptionNames, checkShape, toVector } from "../checks.js";
import { Block } from "../kernels/block.js";
import type { LinearOperator } from "../linear-operator.js";
import { copyStrided } from "../vectors.js";
import { type Axis, type Grid, readGrid } from "./grid.js";

export interface RadonOptions {
  /** The angles in radians, or how many to spread evenly over [0, π). Default 180. */
  readonly angles?: number | ArrayLike<number>;
  /** How many rays there are at each angle. By default, enough to cover the diagonal. */
  readonly detectors?: number;
  /** The distance between rays, in pixels. Default 1. */
  readonly spacing?: number;
  /** The ray that passes through the axis of rotation, counted from 0. By default (detectors − 1)/2. */
  readonly center?: number;
  /** The column and the row of the image at that axis. By default its middle. */
  readonly axis?: readonly [column: number, row: number];
}

/** One angle. Ray t crosses line l of the image at `origin + l·perLine + t·perRay`. */
interface View {
  /** Where its rays start in one channel of the sinogram. */
  readonly offset: number;
  readonly origin: number;
  readonly perLine: number;
  readonly perRay: number;
  /** The length of a ray between two lines. */
  readonly weight: number;
}

/** The views whose rays are followed row by row, or those followed column by column. */
interface Sweep {
  readonly across: Axis;
  readonly along: Axis;
  readonly views: View[];
}

/** Zeros on each side of a line, so that a ray needs no test at the image's edge. */
const MARGIN = 2;

/**
 * The parallel-beam Radon transform: integrals along the lines x·cos θ + y·sin θ = s, by Joseph's
 * method (linear interpolation in each row or column that a ray crosses). The adjoint is exact.
 *
 * Pixels have side 1, x points right and y up from the axis of rotation, and the ray `center` has
 * s = 0. The result is an image with a row for each angle and a column for each ray.
 */
export function radon(grid: Grid, options: RadonOptions = {}): LinearOperator {
  const { width, height, channels, samples } = readGrid(grid, 2);
  checkOptionNames(options, ["angles", "detectors", "spacing", "center", "axis"]);
  const { spacing = 1 } = options;
  checkNumber(spacing, "spacing", "positive and finite", (value) => value > 0 && value < Infinity);
  const { detectors = Math.ceil(Math.hypot(width, height) / spacing) } = options;
  checkCount(detectors, "detectors");
  const { center = (detectors - 1) / 2, axis = [(width - 1) / 2, (height - 1) / 2] } = options;
  checkNumber(center, "center", "finite", Number.isFinite);
  const [column, row] = toVector(axis, "axis", { length: 2, because: "it is a column and a row" });
  const angles = readAngles(options.angles);
  const shape = { rows: angles.length * detectors * channels, columns: samples };
  checkShape(shape, "angles");

  const horizontal = { length: width, stride: channels };
  const vertical = { length: height, stride: width * channels };
  const byRows: Sweep = { across: vertical, along: horizontal, views: [] };
  const byColumns: Sweep = { across: horizontal, along: vertical, views: [] };
  for (const [a, angle] of angles.entries()) {
    // The normal of the rays, in the directions of rising column and rising row.
    const [right, down] = [Math.cos(angle), -Math.sin(angle)];
    const sweep = Math.abs(right) >= Math.abs(down) ? byRows : byColumns;
    const [along, across] = sweep === byRows ? [right, down] : [down, right];
    const perLine = -across / along;
    const perRay = spacing / along;
    // The central ray passes through the axis.
    const [place, atLine] = sweep === byRows ? [column, row] : [row, column];
    const origin = MARGIN + (place - perLine * atLine - perRay * center);
    const weight = 1 / Math.abs(along);
    sweep.views.push({ offset: a * detectors, origin, perLine, perRay, weight });
  }
  const rayCount = angles.length * detectors;
  const pairCount = 2 * (Math.max(width, height) + 2 * MARGIN);
  // A line, as each sample and the step to the next; one channel of the sinogram; and one more ray.
  const block = new Block(pairCount + rayCount + 1);
  const { doubles, kernels } = block.heap;

  /** Projects the line at `pairs`, number l, into the rays after it, or the rays back into the line. */
  function trace(sweep: Sweep, l: number, pairs: number, kernel: typeof kernels.gatherRays): void {
    for (let v = 0; v < sweep.views.length; v++) {
      const { offset, origin, perLine, perRay, weight } = sweep.views[v];
      const start = origin + l * perLine;
      const enters = (MARGIN - 1 - start) / perRay;
      const leaves = (MARGIN + sweep.along.length - start) / perRay;
      const first = Math.max(0, Math.min(detectors, Math.ceil(Math.min(enters, leaves)))) | 0;
      const last = Math.max(-1, Math.min(detectors - 1, Math.floor(Math.max(enters, leaves)))) | 0;
      kernel(pairs, pairs + pairCount + offset, first, last + 1, start, perRay, weight);
    }
  }

  function project(sweep: Sweep, image: Float64Array, channel: number, pairs: number): void {
    const { length, stride } = sweep.along;
    doubles.fill(0, pairs, pairs + pairCount);
    for (let l = 0; l < sweep.across.length; l++) {
      const start = l * sweep.across.stride + channel;
      for (let i = 0, k = pairs + 2 * MARGIN; i <= length; i++, k += 2) {
        doubles[k] = i < length ? image[start + i * stride] : 0;
        doubles[k - 1] = doubles[k] - doubles[k - 2];
      }
      trace(sweep, l, pairs, kernels.gatherRays);
    }
  }

  function projectBack(sweep: Sweep, image: Float64Array, channel: number, pairs: number): void {
    const { length, stride } = sweep.along;
    for (let l = 0; l < sweep.across.length; l++) {
      const start = l * sweep.across.stride + channel;
      doubles.fill(0, pairs, pairs + pairCount);
      trace(sweep, l, pairs, kernels.scatterRays);
      for (let i = 0, k = pairs + 2 * MARGIN; i < length; i++, k += 2) {
        image[start + i * stride] += doubles[k] - doubles[k + 1] + doubles[k - 1];
      }
    }
  }

  const sweeps = [byRows, byColumns].filter(({ views }) => views.length > 0);
  return {
    ...shape,
    backend: block.heap.backend,
    apply(x, out): void {
      const pairs = block.address();
      const rays = pairs + pairCount;
      for (let channel = 0; channel < channels; channel++) {
        doubles.fill(0, rays, rays + rayCount);
        for (const sweep of sweeps) project(sweep, x, channel, pairs);
        copyStrided(doubles, rays, 1, out, channel, channels, rayCount);
      }
    },
    applyAdjoint(y, out): void {
      const pairs = block.address();
      out.fill(0);
      for (let channel = 0; channel < channels; channel++) {
        copyStrided(y, channel, channels, doubles, pairs + pairCount, 1, rayCount);
        for (const sweep of sweeps) projectBack(sweep, out, channel, pairs);
      }
    },
  };
}

function readAngles(angles: number | ArrayLike<number> = 180): Float64Array {
  if (typeof angles !== "number") return toVector(angles, "angles");
  checkCount(angles, "angles");
  return Float64Array.from({ length: angles }, (_, a) => (Math.PI * a) / angles);
}
