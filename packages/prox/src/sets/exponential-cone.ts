import type { ConvexFunction } from "../convex-function.js";
import { clamp } from "../numerics/scalars.js";
import { dot, rescale, spoils } from "../numerics/vectors.js";
import { cone } from "./cone.js";

/** Beyond this |ρ| the rays of the boundary no longer turn in double precision. */
const STEEPEST = 1e18;

/**
 * The exponential cone in three dimensions, with its closure.
 *
 * Outside it and its polar, a point is a·(ρ, 1, e^ρ) + b·(1, 1 − ρ, −e^−ρ) for one ρ and a, b ≥ 0,
 * and these terms are its two projections (Friberg's parametrisation).
 *
 * @formula 0 if x₂·exp(x₁ / x₂) ≤ x₃ and x₂ > 0
 * @conjugate 0 if y₁·exp(y₂ / y₁ − 1) ≤ −y₃ and y₁ > 0
 */
export function exponentialCone(): ConvexFunction {
  const inside = new Float64Array(3);
  const polar = new Float64Array(3);
  const part =
    (which: Float64Array) =>
    (v: Float64Array, out: Float64Array): void => {
      if (spoils(v, out)) return;
      decompose(v, inside, polar);
      out.set(which);
    };
  return { ...cone(part(inside), part(polar)), size: 3 };
}

function decompose(v: Float64Array, inside: Float64Array, polar: Float64Array): void {
  const x = v[0];
  const y = v[1];
  const z = v[2];
  if (y > 0 && z > 0 && y * Math.exp(x / y) <= z) {
    inside.set(v);
    polar.fill(0);
  } else if (x > 0 && z < 0 && x * Math.exp(y / x - 1) <= -z) {
    inside.fill(0);
    polar.set(v);
  } else if (x <= 0 && y <= 0) {
    assign(inside, x, 0, Math.max(z, 0));
    assign(polar, 0, y, Math.min(z, 0));
  } else {
    // Each ray is divided by its exponential where that would overflow.
    const rho = boundaryRatio(x, y, z);
    const above = Math.exp(-Math.max(rho, 0));
    const below = Math.exp(Math.min(rho, 0));
    assign(inside, rho * above, above, below);
    assign(polar, below, (1 - rho) * below, -above);
    projectOntoRay(v, inside);
    projectOntoRay(v, polar);
  }
}

/** The first two coordinates give a and b. The third rises with ρ while both are positive. */
function boundaryRatio(x: number, y: number, z: number): number {
  let low = x > 0 ? clamp(1 - y / x, -STEEPEST, STEEPEST) : -STEEPEST;
  let high = y > 0 ? clamp(x / y, -STEEPEST, STEEPEST) : STEEPEST;
  while (high - low > Number.EPSILON * Math.max(1, Math.abs(low))) {
    const rho = (low + high) / 2;
    const determinant = rho * rho - rho + 1;
    const a = ((rho - 1) * x + y) / determinant;
    const b = (x - rho * y) / determinant;
    const e = Math.exp(-Math.abs(rho));
    if ((rho > 0 ? a - b * e * e : a * e * e - b) > z * e) high = rho;
    else low = rho;
  }
  return (low + high) / 2;
}

function projectOntoRay(v: Float64Array, ray: Float64Array): void {
  rescale(ray, Math.max(0, dot(ray, v)) / dot(ray, ray), ray);
}

function assign(out: Float64Array, x: number, y: number, z: number): void {
  out[0] = x;
  out[1] = y;
  out[2] = z;
}
