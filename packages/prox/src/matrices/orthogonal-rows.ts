import { norm, rescale } from "../numerics/vectors.js";
import { removeComponent } from "./row-factors.js";

/** Jacobi's method needs about ten sweeps, and Gram-Schmidt two passes. These are only guards. */
const MAX_SWEEPS = 60;
const MAX_PASSES = 24;

/** Turns Rx = c into a system with orthonormal rows and the same solutions, in place. */
export function orthonormalise(R: readonly Float64Array[], c: Float64Array): void {
  for (const [i, row] of R.entries()) {
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const before = norm(row);
      for (let k = 0; k < i; k++) c[i] -= removeComponent(row, R[k]) * c[k];
      if (pass > 0 && norm(row) > before / 2) break;
    }
    const length = norm(row);
    rescale(row, 1 / length, row);
    c[i] /= length;
  }
}

/**
 * Writes ‖Rx − c‖² as Σ σₖ²·(⟨Rₖ, x⟩ − cₖ)² with orthonormal rows Rₖ, in place, and returns σ.
 * One-sided Jacobi rotations round each column by its own size, so a small σ keeps its digits
 * beside a large one, where the usual singular value decomposition loses them.
 */
export function diagonalise(R: readonly Float64Array[], c: Float64Array): Float64Array {
  const unit = Math.max(...R.map((row) => norm(row)));
  for (const row of R) rescale(row, 1 / unit, row);
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MAX_SWEEPS; sweep++) {
    hasMoved = false;
    for (let p = 0; p < R.length; p++) {
      for (let q = p + 1; q < R.length; q++) {
        const tangent = tangentToOrthogonal(R[p], R[q]);
        if (tangent === 0) continue;
        const cos = 1 / Math.sqrt(1 + tangent * tangent);
        const sin = cos * tangent;
        rotate(R[p], R[q], cos, sin);
        [c[p], c[q]] = [cos * c[p] - sin * c[q], sin * c[p] + cos * c[q]];
        hasMoved = true;
      }
    }
  }
  return Float64Array.from(R, (row, k) => {
    const length = norm(row);
    rescale(row, 1 / length, row);
    c[k] /= unit * length;
    return unit * length;
  });
}

/** The tangent of the least rotation that makes u and v orthogonal; 0 if they are, to rounding. */
function tangentToOrthogonal(u: Float64Array, v: Float64Array): number {
  let uu = 0;
  let vv = 0;
  let uv = 0;
  let terms = 0;
  for (let j = 0; j < u.length; j++) {
    const term = u[j] * v[j];
    uu += u[j] * u[j];
    vv += v[j] * v[j];
    uv += term;
    terms += Math.abs(term);
  }
  const { EPSILON } = Number;
  if (Math.abs(uv) <= 4 * EPSILON * (terms + EPSILON * Math.sqrt(uu) * Math.sqrt(vv))) return 0;
  const cotangent = (vv - uu) / (2 * uv);
  return (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
}

function rotate(u: Float64Array, v: Float64Array, cos: number, sin: number): void {
  for (let j = 0; j < u.length; j++) {
    const first = u[j];
    u[j] = cos * first - sin * v[j];
    v[j] = sin * first + cos * v[j];
  }
}
