import type { Judged } from "./judge.js";
import type { Penalised } from "./lasso-gap.js";
import { placesOfLeast } from "./least.js";

/** Leaving out fewer columns than this saves less than the extra rounds cost. */
const NEARLY_ALL = 0.75;

/**
 * Gap-safe screening (Ndiaye et al., 2017). The dual is 1-strongly concave, so ‖y* − y‖ ≤ √(2·gap),
 * and a column whose constraint is farther from y than that is zero in every solution.
 */
export function screen(
  point: Judged,
  { lambdas }: Penalised,
  norms: Float64Array,
  isScreened: Uint8Array,
): void {
  const { gap, objective, dualScale } = point.certificate;
  const radius = Math.sqrt(2 * (gap + 64 * Number.EPSILON * objective));
  for (let j = 0; j < lambdas.length; j++) {
    if (dualScale * Math.abs(point.KTy[j]) + radius * norms[j] < lambdas[j]) isScreened[j] = 1;
  }
}

/** Up to `size` columns: the support, the unpenalised, then those whose constraints are nearest y. */
export function workingSet(
  point: Judged,
  { lambdas, negligible }: Penalised,
  norms: Float64Array,
  isScreened: Uint8Array,
  size: number,
): { columns: number[]; isWhole: boolean } {
  const t = point.certificate.dualScale || 1;
  const distances = new Float64Array(norms.length);
  let [needed, open] = [0, norms.length];
  for (let j = 0; j < norms.length; j++) {
    if (isScreened[j] || norms[j] === 0) {
      distances[j] = Infinity;
      open--;
    } else if (point.x[j] !== 0 || lambdas[j] <= negligible[j]) {
      distances[j] = -Infinity;
      needed++;
    } else distances[j] = (lambdas[j] - t * Math.abs(point.KTy[j])) / norms[j];
  }
  const wanted = Math.max(size, 2 * needed);
  const isWhole = wanted >= NEARLY_ALL * open;
  return { columns: placesOfLeast(distances, isWhole ? Infinity : wanted), isWhole };
}
