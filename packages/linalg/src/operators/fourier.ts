import { checkChoice, checkOptionNames } from "../checks.js";
import type { LinearOperator } from "../linear-operator.js";
import { planFourier } from "../transforms/fourier.js";
import { type Axis, readGrid, type VolumeGrid } from "./grid.js";

export interface FourierOptions {
  /** Whether the input too is complex, as pairs. Default false. */
  readonly complex?: boolean;
}

/**
 * The unitary discrete Fourier transform of each channel, along every axis:
 * Xₖ = Σⱼ xⱼ·exp(−2πijk/n)/√n. A complex number is a pair: the real part, then the imaginary.
 * The adjoint undoes the transform. It takes O(n log n) at every length.
 *
 * @example
 * const F = fourier({ width: 256, height: 256 }); // 65,536 real pixels to 65,536 pairs
 */
export function fourier(grid: VolumeGrid, options: FourierOptions = {}): LinearOperator {
  const { axes, samples } = readGrid(grid, 3);
  checkOptionNames(options, ["complex"]);
  checkChoice(options.complex, "complex", [true, false]);
  const { complex = false } = options;
  const passes = axes.map(transformAlong);
  const spectrum = new Float64Array(2 * samples);
  return {
    rows: 2 * samples,
    columns: complex ? 2 * samples : samples,
    apply(x, out): void {
      if (complex) out.set(x);
      else for (let k = 0; k < out.length; k++) out[k] = k & 1 ? 0 : x[k >> 1];
      for (const pass of passes) pass(out, 1);
    },
    applyAdjoint(y, out): void {
      const z = complex ? out : spectrum;
      z.set(y);
      for (const pass of passes) pass(z, -1);
      if (!complex) for (let i = 0; i < samples; i++) out[i] = z[2 * i];
    },
    normBound: 1,
  };
}

/** Transforms every line in place. With `sign` −1 it conjugates before and after, which inverts. */
function transformAlong({ length, stride }: Axis): (pairs: Float64Array, sign: 1 | -1) => void {
  const { z, transform } = planFourier(length);
  const scale = 1 / Math.sqrt(length);
  const step = 2 * stride;
  return (pairs, sign) => {
    for (let block = 0; block < pairs.length; block += length * step) {
      for (let start = block; start < block + step; start += 2) {
        for (let k = 0, at = start; k < 2 * length; k += 2, at += step) {
          z[k] = pairs[at];
          z[k + 1] = sign * pairs[at + 1];
        }
        transform();
        for (let k = 0, at = start; k < 2 * length; k += 2, at += step) {
          pairs[at] = scale * z[k];
          pairs[at + 1] = sign * scale * z[k + 1];
        }
      }
    }
  };
}
