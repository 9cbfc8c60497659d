import { gradient, type LinearOperator } from "@grpda/linalg";
import type { VariationModel } from "@grpda/linalg/internal";
import type { Grid } from "../image.js";

export type Differences = Pick<VariationModel, "axes" | "chroma">;

/** A bound on the norm of `differencesOn`. */
export function normOf({ width, height, depth = 1 }: Grid, { axes, chroma }: Differences): number {
  const factors = axes.filter((_, axis) => [width, height, depth][axis] > 1);
  return 2 * Math.max(chroma, 1) * (Math.hypot(...factors) || 1);
}

/** The gradient, with a factor for each axis, of the picture with its colours stretched by `chroma`. */
export function differencesOn(grid: Grid, differences: Differences): LinearOperator {
  const D = gradient(grid);
  const { axes, chroma } = differences;
  const isScaled = axes.some((factor) => factor !== 1);
  if (chroma === 1 && !isScaled) return D;
  const stretched = new Float64Array(chroma === 1 ? 0 : D.columns);
  const scaled = new Float64Array(isScaled ? D.rows : 0);
  return {
    rows: D.rows,
    columns: D.columns,
    normBound: normOf(grid, differences),
    apply(u, out): void {
      D.apply(chroma === 1 ? u : stretchColours(stretched, chroma, u), out);
      if (isScaled) scaleAxes(out, axes, out);
    },
    applyAdjoint(y, out): void {
      D.applyAdjoint(isScaled ? scaleAxes(scaled, axes, y) : y, out);
      if (chroma !== 1) stretchColours(out, chroma, out);
    },
  };
}

/** Moves each RGB pixel `chroma` times as far from its grey. The map is symmetric. */
function stretchColours(out: Float64Array, chroma: number, u: Float64Array): Float64Array {
  for (let i = 0; i < u.length; i += 3) {
    const grey = ((1 - chroma) / 3) * (u[i] + u[i + 1] + u[i + 2]);
    out[i] = grey + chroma * u[i];
    out[i + 1] = grey + chroma * u[i + 1];
    out[i + 2] = grey + chroma * u[i + 2];
  }
  return out;
}

function scaleAxes(out: Float64Array, axes: readonly number[], y: Float64Array): Float64Array {
  for (const [axis, factor] of axes.entries()) {
    for (let k = axis; k < y.length; k += axes.length) out[k] = factor * y[k];
  }
  return out;
}
