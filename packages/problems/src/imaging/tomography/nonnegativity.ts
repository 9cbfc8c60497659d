// With u ≥ 0 as the only constraint, the dual is finite only where Kᵀy ≥ 0, which no iterate quite meets.
import { InputError, type LinearOperator, multiplyAdjoint } from "@grpda/linalg";
import { addScaled, norm, sum } from "@grpda/linalg/internal";
import { type ConvexFunction, nonnegative } from "@grpda/prox";
import { descendInBalls } from "../models/dual-descent.js";
import type { Model, Term } from "../solving/model.js";

/** They cost about as much as two projections of 60 views. More gain little. */
const REPAIR_STEPS = 50;

/**
 * The constraint u ≥ 0, with a conjugate that is finite. Shrinking a minimiser cannot improve it, so
 * ⟨Au − b, Au⟩ ≤ 0: Au is within ‖b‖/2 of b/2. For m rays, then, ⟨Aᵀ1, u⟩ = Σ Au ≤ (Σ b + √m·‖b‖)/2,
 * and the supremum need only run over such u.
 */
export function nonnegativeWithMassBound(A: LinearOperator, b: Float64Array): ConvexFunction {
  const exposures = multiplyAdjoint(A, new Float64Array(A.rows).fill(1));
  const unseen = exposures.findIndex((exposure) => exposure <= 0);
  if (unseen >= 0) {
    throw new InputError(
      "range",
      `range is needed, because no ray passes through sample ${unseen} of the image`,
    );
  }
  const mass = (sum(b) + Math.sqrt(b.length) * norm(b)) / 2;
  const { value, prox } = nonnegative();
  return {
    value,
    prox,
    conjugateValue(slopes): number {
      let steepest = 0;
      for (let i = 0; i < slopes.length; i++)
        steepest = Math.max(steepest, slopes[i] / exposures[i]);
      return mass * steepest;
    },
  };
}

/**
 * That bound charges the worst pixel for the whole mass. The dual p of the gradient is free within
 * its balls, so accelerated projected gradient on ½‖(−∇ᵀp − Aᵀr)₊‖² spreads the few bad pixels out.
 *
 * @param variation The gradient, and a total variation whose conjugate's prox projects onto the balls.
 */
export function spreadingRepair({ K: D, f }: Term, data: LinearOperator): Model["repair"] {
  const excess = new Float64Array(D.columns);
  return (given) => {
    const y = given.slice();
    const p = y.subarray(0, D.rows);
    const KTy = multiplyAdjoint(data, y.subarray(D.rows));
    descendInBalls(p, f, REPAIR_STEPS, (at, slope) => {
      D.applyAdjoint(at, excess);
      for (let i = 0; i < excess.length; i++) excess[i] = Math.min(excess[i] + KTy[i], 0);
      D.apply(excess, slope);
    });
    D.applyAdjoint(p, excess);
    addScaled(KTy, KTy, 1, excess);
    return { y, KTy };
  };
}
