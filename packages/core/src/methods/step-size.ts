import { InputError, type LinearOperator, spectralNorm } from "@grpda/linalg";
import { fillRandom, norm } from "@grpda/linalg/internal";
import type { MethodParameters } from "./method.js";

/** m of (69), an upper bound on 1/‖K‖ for the price of one product. */
export function inverseGain(K: LinearOperator): number {
  const direction = fillRandom(new Float64Array(K.rows), 69, 0);
  const response = new Float64Array(K.columns);
  K.applyAdjoint(direction, response);
  const m = norm(direction) / norm(response);
  // With K = 0 every step is safe.
  return m > 0 && m < Infinity ? m : 1;
}

/** A step that the caller computed from a rounded ‖K‖ may overshoot by this much. */
const ROUNDED_NORM = 1 + 1e-6;

/** The fixed τ with βτ²‖K‖² = `usual`; or the caller's, which must keep that within `limit`. */
export function fixedStep(
  K: LinearOperator,
  { tau, beta }: MethodParameters,
  limit: number,
  usual: number = limit,
): number {
  if (tau === undefined) return Math.sqrt(usual / beta) / ((K.normBound ?? spectralNorm(K)) || 1);
  const largest = Math.sqrt(limit / beta) / spectralNorm(K, { tolerance: 1e-4 });
  if (tau <= largest * ROUNDED_NORM) return tau;
  const range = `in (0, ${largest}], so that beta·tau²·‖K‖² ≤ ${limit}`;
  throw new InputError("tau", `tau is ${tau}, but must be ${range}`);
}
