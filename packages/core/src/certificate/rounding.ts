import { norm } from "@grpda/linalg/internal";
import type { DataScale } from "../problem/data-scale.js";
import type { Saddle } from "../problem/saddle.js";

/** The rounding error of ⟨Kx, y⟩, relative to gain·‖x‖·‖y‖. */
const ROUNDING = 32 * Number.EPSILON;

/** The least size that an objective is counted as having: the rounding level of the data. */
export function objectiveFloor({ gain, x, y, isExtreme }: DataScale): number {
  return isExtreme ? 0 : Number.EPSILON * (gain * x * y);
}

/** How much of the objective at x may be rounding. */
export function objectiveRounding(
  { fConjugate }: Saddle,
  scale: DataScale,
  x: Float64Array,
  y: Float64Array,
): number {
  if (scale.isExtreme) return 0;
  // At a kink of f, rounding in Kx costs the full slope, however small y is.
  const slope = Math.max(norm(y), fConjugate.strongConvexity ? 0 : scale.y);
  return ROUNDING * (scale.gain * Math.max(norm(x), scale.x) * slope);
}
