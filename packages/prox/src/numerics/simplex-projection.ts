import { ramp } from "./scalars.js";

/**
 * out ← max(v − θ, 0), with the θ that makes it sum to `total`. Returns θ.
 *
 * Michelot's method, which is Newton's on Σ max(vᵢ − θ, 0) = total: θ rises to the root, and each
 * pass drops for good the entries below it. It works on v − max(v), so huge entries cost no digits.
 * `candidates` is scratch space as long as v.
 */
export function projectOntoSimplex(
  v: Float64Array,
  total: number,
  out: Float64Array,
  candidates: Float64Array,
): number {
  const n = v.length;
  let top = -Infinity;
  let sum = 0;
  for (let i = 0; i < n; i++) {
    sum += v[i];
    if (v[i] > top) top = v[i];
  }
  if (Number.isNaN(sum) || !Number.isFinite(top)) {
    out.fill(Number.NaN);
    return Number.NaN;
  }

  // Two lower bounds: the θ of the largest entry alone, and that of all, less its rounding error.
  const error = 2 * Number.EPSILON * (n * Math.abs(top) + Math.abs(sum) + total / n);
  const ofAll = (sum - total) / n - top - error;
  let theta = Number.isNaN(ofAll) ? -total : Math.max(ofAll, -total);

  // The pass that drops nothing is the last. It also corrects the rounding of θ.
  let source = v;
  let shift = top;
  for (let count = n; ; ) {
    let kept = 0;
    let mass = 0;
    for (let i = 0; i < count; i++) {
      const entry = source[i] - shift;
      candidates[kept] = entry;
      kept += +(entry >= theta);
      mass += ramp(entry - theta);
    }
    theta = Math.min(0, theta + (mass - total) / kept);
    if (kept === count && source === candidates) break;
    count = kept;
    source = candidates;
    shift = 0;
  }

  for (let i = 0; i < n; i++) out[i] = ramp(v[i] - top - theta);
  return top + theta;
}
