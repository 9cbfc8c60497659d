import type { LinearOperator } from "@grpda/linalg";
import type { Grid } from "../image.js";

/**
 * The symmetrised gradient E of a field of slopes (v₁, v₂), laid out as `gradient` lays them out.
 * A sample has three entries: ∂₁v₁, ∂₂v₂ and (∂₂v₁ + ∂₁v₂)/√2. Slopes live between pixels, and a
 * difference is taken only where both of its slopes exist, so that E∇u = 0 for every plane u.
 */
export function symmetrizedGradient({ width, height, channels }: Grid): LinearOperator {
  const row = width * channels;
  const samples = row * height;
  const right = 2 * channels;
  const below = 2 * row;
  return {
    rows: 3 * samples,
    columns: 2 * samples,
    apply(v, out): void {
      for (let r = 0, k = 0, e = 0; r < height; r++) {
        const hasBelow = r < height - 1;
        for (let j = 0; j < row; j++, k += 2, e += 3) {
          const hasRight = j < row - channels;
          out[e] = hasRight && j >= channels ? v[k] - v[k - right] : 0;
          out[e + 1] = hasBelow && r > 0 ? v[k + 1] - v[k + 1 - below] : 0;
          out[e + 2] =
            hasRight && hasBelow
              ? Math.SQRT1_2 * (v[k + below] - v[k] + v[k + 1 + right] - v[k + 1])
              : 0;
        }
      }
    },
    applyAdjoint(q, out): void {
      out.fill(0);
      for (let r = 0, k = 0, e = 0; r < height; r++) {
        const hasBelow = r < height - 1;
        for (let j = 0; j < row; j++, k += 2, e += 3) {
          const hasRight = j < row - channels;
          const across = hasRight && j >= channels ? q[e] : 0;
          const down = hasBelow && r > 0 ? q[e + 1] : 0;
          const mixed = hasRight && hasBelow ? Math.SQRT1_2 * q[e + 2] : 0;
          out[k] += across - mixed;
          out[k + 1] += down - mixed;
          if (across !== 0) out[k - right] -= across;
          if (down !== 0) out[k + 1 - below] -= down;
          if (mixed === 0) continue;
          out[k + below] += mixed;
          out[k + 1 + right] += mixed;
        }
      }
    },
    normBound: Math.sqrt(8),
  };
}
