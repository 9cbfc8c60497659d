import { checkCount, checkNumber, checkOptionNames, checkShape, toVector } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";
import { type Axis, type Grid, readGrid } from "./grid.js";

export interface RadonOptions {
  /** The angles in radians, or how many to spread evenly over [0, π). Default 180. */
  readonly angles?: number | ArrayLike<number>;
  /** How many rays there are at each angle. By default, enough to cover the diagonal. */
  readonly detectors?: number;
  /** The distance between rays, in pixels. Default 1. */
  readonly spacing?: number;
}

/** One angle. Ray t crosses line l of the image at `origin + l·perLine + t·perRay`. */
interface View {
  /** Where its rays start in the sinogram. */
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
 * Pixels have side 1, x points right and y up from the image's centre, and the rays are centred on
 * s = 0. The result is an image with a row for each angle and a column for each ray.
 */
export function radon(grid: Grid, options: RadonOptions = {}): LinearOperator {
  const { width, height, channels, samples } = readGrid(grid, 2);
  checkOptionNames(options, ["angles", "detectors", "spacing"]);
  const { spacing = 1 } = options;
  checkNumber(spacing, "spacing", "positive and finite", (value) => value > 0 && value < Infinity);
  const { detectors = Math.ceil(Math.hypot(width, height) / spacing) } = options;
  checkCount(detectors, "detectors");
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
    // The middle ray crosses the middle line at its middle.
    const middle = (sweep.along.length - 1) / 2 - (perLine * (sweep.across.length - 1)) / 2;
    const origin = MARGIN + (middle - (perRay * (detectors - 1)) / 2);
    const weight = 1 / Math.abs(along);
    sweep.views.push({ offset: a * detectors * channels, origin, perLine, perRay, weight });
  }
  const line = new Float64Array(Math.max(width, height) + 2 * MARGIN);

  /** Projects one line of one channel into the sinogram, or the sinogram back into the line. */
  function trace(
    sweep: Sweep,
    l: number,
    channel: number,
    rays: Float64Array,
    back: boolean,
  ): void {
    for (let v = 0; v < sweep.views.length; v++) {
      const { offset, origin, perLine, perRay, weight } = sweep.views[v];
      const start = origin + l * perLine;
      const enters = (MARGIN - 1 - start) / perRay;
      const leaves = (MARGIN + sweep.along.length - start) / perRay;
      const first = Math.max(0, Math.min(detectors, Math.ceil(Math.min(enters, leaves)))) | 0;
      const last = Math.max(-1, Math.min(detectors - 1, Math.floor(Math.max(enters, leaves)))) | 0;
      let at = offset + channel + first * channels;
      for (let t = first; t <= last; t++, at += channels) {
        const position = start + t * perRay;
        const i = position | 0;
        const share = position - i;
        if (back) {
          const value = weight * rays[at];
          line[i] += value - share * value;
          line[i + 1] += share * value;
        } else rays[at] += weight * (line[i] + share * (line[i + 1] - line[i]));
      }
    }
  }

  function sweepThrough(
    sweep: Sweep,
    image: Float64Array,
    rays: Float64Array,
    back: boolean,
  ): void {
    if (sweep.views.length === 0) return;
    const { length, stride } = sweep.along;
    for (let l = 0; l < sweep.across.length; l++) {
      for (let channel = 0; channel < channels; channel++) {
        const start = l * sweep.across.stride + channel;
        line.fill(0);
        if (!back) for (let i = 0; i < length; i++) line[MARGIN + i] = image[start + i * stride];
        trace(sweep, l, channel, rays, back);
        if (back) for (let i = 0; i < length; i++) image[start + i * stride] += line[MARGIN + i];
      }
    }
  }

  return {
    ...shape,
    apply(x, out): void {
      out.fill(0);
      sweepThrough(byRows, x, out, false);
      sweepThrough(byColumns, x, out, false);
    },
    applyAdjoint(y, out): void {
      out.fill(0);
      sweepThrough(byRows, out, y, true);
      sweepThrough(byColumns, out, y, true);
    },
  };
}

function readAngles(angles: number | ArrayLike<number> = 180): Float64Array {
  if (typeof angles !== "number") return toVector(angles, "angles");
  checkCount(angles, "angles");
  return Float64Array.from({ length: angles }, (_, a) => (Math.PI * a) / angles);
}
