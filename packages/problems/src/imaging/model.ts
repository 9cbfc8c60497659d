import type { SolveOptions, Summary } from "@grpda/core";
import { type Certifier, type Point, solveWith, summaryOf } from "@grpda/core/internal";
import type { LinearOperator } from "@grpda/linalg";
import { norm, setScaled } from "@grpda/linalg/internal";
import type { ConvexFunction } from "@grpda/prox";

/** The term f(Kx). */
export interface Term {
  readonly K: LinearOperator;
  readonly f: ConvexFunction;
}

/** min g(x) + f(Kx), where g and f both have a `conjugateValue`. */
export interface Model extends Term {
  readonly g: ConvexFunction;
  readonly start: Float64Array;
  /** That of the regulariser. */
  readonly weight: number;
  /** A point near y at which the dual is finite, where y itself may not be one. Costs a product. */
  readonly repair?: (y: Float64Array) => Pick<Point, "y" | "KTy">;
  /** Iterations between checks, where a check costs more than an iteration. */
  readonly checkEvery?: number;
}

/** What suits a model. Only the tolerance outlasts a method that the caller names. */
export interface Preset extends Pick<SolveOptions, "method" | "beta" | "restart"> {
  readonly tolerance: number;
}

export interface Solution {
  readonly summary: Summary;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A large ψ lets the step grow slowly, which suits a K of steady gain: few trials are rejected. */
const PSI = 1.6;
/** The rounding error of the regulariser, relative to the weight times the sum of the samples. */
const ROUNDING = 64 * Number.EPSILON;

export function solveModel(model: Model, options: SolveOptions, preset: Preset): Solution {
  const { K, g, f, start, repair, checkEvery = 10 } = model;
  const { method = "auto", ...given } = options;
  const chosen =
    method === "auto"
      ? { psi: PSI, swap: false, checkEvery, ...preset }
      : { method, tolerance: preset.tolerance };
  const rounding = ROUNDING * model.weight * Math.sqrt(start.length) * norm(start);
  let repairs = 0;
  const slopes = new Float64Array(K.columns);
  const certify: Certifier = (point, tolerances, out) => {
    const objective = g.value(point.x) + f.value(point.Kx);
    const { y, KTy } = repair?.(point.y) ?? point;
    if (repair) repairs++;
    setScaled(slopes, -1, KTy);
    const dual =
      -(f.conjugateValue?.(y) ?? Number.NaN) - (g.conjugateValue?.(slopes) ?? Number.NaN);
    out.setGap(objective, objective - dual, Math.abs(objective), tolerances);
    // An objective that is zero to rounding has no relative accuracy: the gap is held to rounding.
    if (objective <= rounding) out.threshold = Math.max(out.threshold, rounding);
  };
  const result = solveWith({ K, g, f }, { ...chosen, ...given, x0: start }, { certify });
  const y = repair?.(result.y).y ?? result.y;
  const products = result.products + (repair ? repairs + 1 : 0);
  return { summary: { ...summaryOf(result), products }, x: result.x, y };
}
