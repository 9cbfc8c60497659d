import type { Certificate, Tolerances } from "@grpda/core/internal";
import { dot } from "@grpda/linalg/internal";

/** What the gap of ½‖Ax − b‖² + Σ λⱼ|xⱼ| needs to know besides the point. */
export interface Penalised {
  readonly lambdas: Float64Array;
  /** Columns with a λⱼ up to this count as unpenalised: the dual point is orthogonal to them. */
  readonly negligible: Float64Array;
  /** ‖b‖, centred if there is an intercept, and as given. */
  readonly targetSize: number;
  readonly rawTargetSize: number;
}

/** The relative rounding error that a residual may carry. */
const ROUNDING = 32 * Number.EPSILON;

/**
 * The duality gap at x, whose residual is r = Ax − b, and at the largest feasible multiple ty of y:
 * ½‖r − ty‖² + Σ (λⱼ|xⱼ| + t·xⱼ(Aᵀy)ⱼ). No term is negative, so nothing large cancels.
 */
export function lassoGap(
  { lambdas, negligible, targetSize, rawTargetSize }: Penalised,
  primal: { readonly x: Float64Array; readonly residual: Float64Array },
  dual: { readonly y: Float64Array; readonly KTy: Float64Array },
  tolerances: Tolerances,
  out: Certificate,
): void {
  const { x, residual } = primal;
  const { y, KTy } = dual;
  let t = 1;
  let penalty = 0;
  let pairing = 0;
  for (let j = 0; j < x.length; j++) {
    const lambda = lambdas[j];
    const slope = Math.abs(KTy[j]);
    if (t * slope > lambda && lambda > negligible[j]) t = lambda / slope;
    if (x[j] === 0) continue;
    penalty += lambda * Math.abs(x[j]);
    if (lambda > negligible[j]) pairing += x[j] * KTy[j];
  }
  let mismatch = 0;
  for (let i = 0; i < y.length; i++) mismatch += (residual[i] - t * y[i]) ** 2;

  const objective = dot(residual, residual) / 2 + penalty;
  const scale = Math.max(objective, (Number.EPSILON * targetSize ** 2) / 2);
  // The objective itself is the gap at y = 0.
  const gap = Math.min(mismatch / 2 + (penalty + t * pairing), objective);
  out.setGap(objective, gap, scale, tolerances);
  out.dualScale = gap === objective ? 0 : t;
  const exactFit = (ROUNDING * rawTargetSize) ** 2 / 2;
  if (objective <= exactFit && tolerances.tolerance > 0)
    out.threshold = Math.max(out.threshold, exactFit);
}
