import { roundingOfSum } from "../domain.js";
import { InputError } from "../input-error.js";
import { probe } from "../numerics/probe.js";
import { ConjugateGradients } from "./conjugate-gradients.js";
import type { Hessian } from "./hessian.js";

/** Enough for Lanczos's method to meet a negative eigenvalue of a thousandth of the largest. */
const TRIAL_ITERATIONS = 150;

export function notSemidefinite(evidence = "xᵀQx is negative for some x"): InputError {
  return new InputError("Q", `Q must be positive semidefinite, but ${evidence}.`);
}

/**
 * H, in units by whose rounding it is positive semidefinite; or nothing. Those are its diagonal
 * entries, unless the small ones are only what rounding left of the large.
 */
export function asSemidefinite(H: Hessian): Hessian | undefined {
  if (H.lowerBound > 0 || isDefiniteToRounding(H)) return H;
  const order = H.units.length;
  const units = new Float64Array(order).fill(H.upperBound);
  const coarse = { ...H, units, noise: roundingOfSum(order) };
  return isDefiniteToRounding(coarse) ? coarse : undefined;
}

/** Without a band to factorise, this is a search for a direction of negative curvature. */
function isDefiniteToRounding(H: Hessian): boolean {
  const { band, units, noise } = H;
  if (band) return band.factor(units.map((unit) => noise * unit));
  const trial = new ConjugateGradients(H);
  trial.setShift(0);
  const r = probe(units.length).map((entry, i) => entry * Math.sqrt(units[i]));
  return trial.iterate(r, r.slice(), TRIAL_ITERATIONS) !== "indefinite";
}
