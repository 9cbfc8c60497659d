import { clamp } from "./scalars.js";
import { workspace } from "./workspace.js";

/**
 * The prox of λ·Σ|xᵢ₊₁ − xᵢ| at a finite v, by Johnson's dynamic programme, in linear time.
 *
 * The least cost of the first k entries, as a function of the k-th, has the derivative
 * dₖ(x) = clamp(dₖ₋₁(x), −λ, λ) + x − vₖ. It is piecewise linear, and is kept as its knots and the
 * change of slope at each. Given xₖ₊₁, the best xₖ is the nearest at which |dₖ| ≤ λ.
 */
export function fuser(): (v: Float64Array, lambda: number, out: Float64Array) => void {
  const [knotScratch, bendScratch, lowScratch, highScratch] = Array.from({ length: 4 }, workspace);
  return (v, lambda, out) => {
    const n = v.length;
    if (fusesAll(v, lambda, out)) return;
    const knots = knotScratch(2 * n);
    const bends = bendScratch(2 * n);
    const lowest = lowScratch(n);
    const highest = highScratch(n);
    let first = n;
    let last = n - 1;
    for (let k = 0; k < n; k++) {
      const inherited = k > 0 ? lambda : 0;
      const allowed = k < n - 1 ? lambda : 0;
      // Walk in from each end. On the current piece, the derivative meets its bound at `root`.
      let slope = 1;
      let root = v[k] + (inherited - allowed);
      for (; first <= last && knots[first] < root; first++) {
        root = knots[first] + ((root - knots[first]) * slope) / (slope + bends[first]);
        slope += bends[first];
      }
      lowest[k] = knots[--first] = root;
      bends[first] = slope;

      slope = 1;
      root = v[k] - (inherited - allowed);
      for (; last > first && knots[last] > root; last--) {
        root = knots[last] + ((root - knots[last]) * slope) / (slope - bends[last]);
        slope -= bends[last];
      }
      highest[k] = knots[++last] = root;
      bends[last] = -slope;
    }
    out[n - 1] = lowest[n - 1];
    for (let k = n - 2; k >= 0; k--) out[k] = clamp(out[k + 1], lowest[k], highest[k]);
  };
}

/** From some λ on, the answer is the mean. Knots as far out as such a λ would cost its digits. */
function fusesAll(v: Float64Array, lambda: number, out: Float64Array): boolean {
  const n = v.length;
  let offset = 0;
  for (let i = 0; i < n; i++) offset += (v[i] - v[0]) / n;
  for (let i = 0, partial = 0; i < n - 1; i++) {
    partial += v[i] - v[0] - offset;
    if (Math.abs(partial) > lambda) return false;
  }
  out.fill(v[0] + offset);
  return true;
}
