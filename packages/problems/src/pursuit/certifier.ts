import type { Certifier } from "@grpda/core/internal";
import { type LinearOperator, spectralNorm } from "@grpda/linalg";
import { distance, dot, norm } from "@grpda/linalg/internal";

/** min Σ weightsⱼ|xⱼ| subject to ‖Kx − b‖ ≤ noise. */
export interface Pursuit {
  readonly K: LinearOperator;
  readonly b: Float64Array;
  readonly noise: number;
  readonly weights: Float64Array;
}

/** A ray counts when it shows that the terms of any feasible Kx add up to ‖b‖ over this. */
const RAY_VIOLATION = 1e-9;
/** And when its objective is clear of rounding: this share of ‖b‖·‖y‖. */
const CLEAR = 1e-10;

/**
 * The dual is max −⟨b, y⟩ − noise·‖y‖ subject to |Kᵀy| ≤ weights. A point is optimal when its excess
 * misfit is small beside ‖b‖, and the gap, with that excess at the price ‖y‖, beside the objective.
 */
export function pursuitCertifier({ K, b, noise, weights }: Pursuit): Certifier {
  const size = norm(b);
  const norms =
    K.columnNorms?.() ??
    new Float64Array(K.columns).fill(K.normBound ?? spectralNorm(K, { tolerance: 0.1 }));
  return ({ x, y, Kx, KTy }, { tolerance, absoluteTolerance }, out) => {
    let objective = 0;
    let load = 1;
    let unitLoad = 0;
    for (let j = 0; j < x.length; j++) {
      objective += weights[j] * Math.abs(x[j]);
      load = Math.max(load, Math.abs(KTy[j]) / weights[j]);
      if (norms[j] > 0) unitLoad = Math.max(unitLoad, Math.abs(KTy[j]) / norms[j]);
    }
    const price = norm(y);
    const bound = -dot(b, y) - noise * price;
    out.objective = objective;
    out.scale = 1;
    if (bound > CLEAR * size * price && unitLoad * size <= RAY_VIOLATION * bound) {
      out.kind = "ray";
      out.claim = "infeasible";
      out.error = (unitLoad * size) / bound;
      out.threshold = RAY_VIOLATION;
      return;
    }
    const excess = Math.max(distance(Kx, b) - noise, 0);
    const gap = Math.abs(objective - bound / load) + (excess * price) / load;
    const scale = Math.max(objective, Math.abs(bound) / load);
    out.kind = "kkt";
    out.gap = gap;
    out.dualScale = 1 / load;
    out.error = Math.max(gap && gap / scale, excess && excess / (size || norm(Kx)));
    out.threshold = tolerance + (scale && absoluteTolerance / scale);
  };
}
