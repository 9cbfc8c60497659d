import type { Certificate, Tolerances } from "@grpda/core/internal";
import { norm, setScaled } from "@grpda/linalg/internal";
import type { Objective } from "./objective.js";

/** The rounding error of a product with a unit column, relative to the other vector's norm. */
export const PRODUCT_ROUNDING = 64 * Number.EPSILON;

/** The duality gap of an objective, from any guess at the dual point. */
export class Gap {
  /** The feasible dual point of the last certificate. */
  readonly dual: Float64Array;
  /** Kᵀy for that point before it was shrunk, which shows the groups that want to enter. */
  readonly KTy: Float64Array;
  private readonly objective: Objective;

  constructor(objective: Objective) {
    this.objective = objective;
    this.dual = new Float64Array(objective.K.rows);
    this.KTy = new Float64Array(objective.K.columns);
  }

  certify(
    z: Float64Array,
    Kz: Float64Array,
    y: Float64Array,
    tolerances: Tolerances,
    out: Certificate,
  ): void {
    const { K, loss, penalty, hasIntercept, nullLoss, negligible } = this.objective;
    const { dual, KTy } = this;
    for (let i = 0; i < y.length; i++) {
      dual[i] = Math.min(Math.max(y[i], loss.lower[i]), loss.upper[i]);
    }
    if (hasIntercept) balance(dual);
    K.applyAdjoint(dual, KTy);
    const rounding = PRODUCT_ROUNDING * norm(dual);
    const t = this.feasibleShare(rounding);
    setScaled(dual, t, dual);
    const primal = loss.f.value(Kz) + penalty.value(z);
    const bound = -(loss.f.conjugateValue?.(dual) ?? Infinity) - this.penaltyConjugate(t, rounding);
    // No loss is negative, which is what the dual point 0 says.
    if (bound < 0) dual.fill(0);
    const scale = Math.max(primal, Number.EPSILON * nullLoss);
    out.setGap(primal, primal - Math.max(bound, 0), scale, tolerances);
    if (primal <= negligible && tolerances.tolerance > 0) {
      out.threshold = Math.max(out.threshold, negligible);
    }
  }

  /** The largest t ≤ 1 at which no group without curvature is pulled harder than its slope. */
  private feasibleShare(rounding: number): number {
    const { penalty, hasIntercept } = this.objective;
    const { slopes, curvatures } = penalty.groups;
    let t = 1;
    for (let k = hasIntercept ? 1 : 0; k < penalty.count; k++) {
      if (curvatures[k] > 0) continue;
      const pull = penalty.pullOn(k, this.KTy, rounding);
      if (t * pull > slopes[k]) t = slopes[k] / pull;
    }
    return t;
  }

  private penaltyConjugate(t: number, rounding: number): number {
    const { penalty } = this.objective;
    const { slopes, curvatures } = penalty.groups;
    let total = 0;
    for (let k = 0; k < penalty.count; k++) {
      if (curvatures[k] === 0) continue;
      total +=
        Math.max(t * penalty.pullOn(k, this.KTy, rounding) - slopes[k], 0) ** 2 /
        (2 * curvatures[k]);
    }
    return total;
  }
}

/** Makes Σy = 0 by shrinking the heavier sign, which cannot leave a box around the origin. */
function balance(y: Float64Array): void {
  let positive = 0;
  let negative = 0;
  for (let i = 0; i < y.length; i++) {
    if (y[i] > 0) positive += y[i];
    else negative -= y[i];
  }
  const level = Math.min(positive, negative);
  for (let i = 0; i < y.length; i++) {
    if (y[i] !== 0) y[i] *= level / (y[i] > 0 ? positive : negative);
  }
}
