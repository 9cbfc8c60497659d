import { ramp } from "./scalars.js";
import { largest } from "./vectors.js";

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
  const top = largest(v);
  if (!Number.isFinite(top)) {
    out.fill(Number.NaN);
    return Number.NaN;
  }

  let theta = -total;
  let count = 0;
  for (let i = 0; i < n; i++) {
    const entry = v[i] - top;
    candidates[count] = entry;
    count += +(entry >= theta);
  }
  // Every pass but the last two drops an entry. The one to spare corrects the rounding of θ.
  for (let settled = 0; settled < 2; ) {
    let kept = 0;
    let mass = 0;
    for (let i = 0; i < count; i++) {
      const entry = candidates[i];
      candidates[kept] = entry;
      kept += +(entry >= theta);
      mass += ramp(entry - theta);
    }
    theta = Math.min(0, theta + (mass - total) / kept);
    settled = kept === count ? settled + 1 : 1;
    count = kept;
  }

  for (let i = 0; i < n; i++) out[i] = ramp(v[i] - top - theta);
  return top + theta;
}
