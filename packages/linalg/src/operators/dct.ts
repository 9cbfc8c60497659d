import { alongEachAxis } from "../algebra/kronecker.js";
import { product } from "../algebra/product.js";
import type { LinearOperator } from "../linear-operator.js";
import { phases } from "../transforms/fft.js";
import { planFourier } from "../transforms/fourier.js";
import { readGrid, type VolumeGrid } from "./grid.js";

/**
 * The orthogonal discrete cosine transform (type II) of each channel, along every axis:
 * Xₖ = √(2/n)·Σⱼ xⱼ·cos(π(2j + 1)k/2n), with X₀ divided by √2. Its adjoint is its inverse.
 * It takes O(n log n) at every length.
 */
export function dct(grid: VolumeGrid): LinearOperator {
  const { axes, channels } = readGrid(grid, 3);
  const lines = axes.map(({ length }) => cosineTransform(length)).reverse();
  return { ...product(alongEachAxis(lines, channels)), normBound: 1 };
}

/** Makhoul's way: a Fourier transform of the even samples followed by the odd ones in reverse. */
function cosineTransform(n: number): LinearOperator {
  const { z, transform } = planFourier(n);
  const places = Int32Array.from({ length: n }, (_, j) => (j % 2 ? 2 * n - 1 - j : j));
  const shifts = phases(n, (k) => (-Math.PI * k) / (2 * n)).map(
    (part, p) => part * Math.sqrt((p < 2 ? 1 : 2) / n),
  );
  return {
    rows: n,
    columns: n,
    apply(x, out): void {
      for (let j = 0; j < n; j++) {
        z[places[j]] = x[j];
        z[places[j] + 1] = 0;
      }
      transform();
      for (let k = 0; k < n; k++)
        out[k] = z[2 * k] * shifts[2 * k] - z[2 * k + 1] * shifts[2 * k + 1];
    },
    applyAdjoint(y, out): void {
      for (let p = 0; p < 2 * n; p++) z[p] = y[p >> 1] * shifts[p];
      transform();
      for (let j = 0; j < n; j++) out[j] = z[places[j]];
    },
  };
}
