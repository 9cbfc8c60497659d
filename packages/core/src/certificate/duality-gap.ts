import { norm, setScaled } from "@grpda/linalg/internal";
import type { DataScale } from "../problem/data-scale.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { gapRounding, noiseAt, termSizes } from "./rounding.js";

/** Below this, the terms of a gap may have underflowed, which would make it zero. */
const UNDERFLOW = 1e-280;

/** The gap between (2) at x and (3) at ty, where t ≤ 1 scales y into the domain of (3). */
export class DualityGap {
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private readonly slope: Float64Array;
  private readonly scaledY: Float64Array;
  /** (3) at y = 0, which is the optimum wherever the fit is perfect. */
  private dualAtOrigin: number | undefined;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
    this.slope = new Float64Array(saddle.K.columns);
    this.scaledY = new Float64Array(saddle.K.rows);
  }

  /** False where the gap is unknown or infinite. `out` then means nothing. */
  certify(point: Point, tolerances: Tolerances, out: Certificate): boolean {
    const { x, y, Kx, KTy } = point;
    const { g, fConjugate } = this.saddle;
    if (!g.conjugateValue || !fConjugate.conjugateValue) return false;
    const objective = g.value(x) + fConjugate.conjugateValue(Kx);
    if (!Number.isFinite(objective)) return false;
    const underflows = (v: Float64Array): boolean =>
      norm(v) > 0 && this.scale.gain * norm(v) < UNDERFLOW;
    if (this.scale.isExtreme) {
      if (Math.abs(objective) <= UNDERFLOW || underflows(x) || underflows(y)) return false;
    }

    setScaled(this.slope, -1, KTy);
    const t = g.conjugateDomainScale?.(this.slope) ?? 1;
    const gap = t > 0 ? objective - this.dualObjective(point, t) : Infinity;
    this.dualAtOrigin ??= this.dualObjective(point, 0);
    const gapAtOrigin = Math.abs(objective - this.dualAtOrigin);
    if (gapAtOrigin < Math.abs(gap) || (gapAtOrigin < Infinity && !Number.isFinite(gap))) {
      this.judge(point, objective, gapAtOrigin, 0, tolerances, out);
      // The gap at y = 0 closes only where the fit is perfect. Otherwise the one at y is reported.
      if (out.holds) return true;
    }
    if (Number.isFinite(gap)) this.judge(point, objective, gap, t, tolerances, out);
    return Number.isFinite(gap);
  }

  /** Sets a gap. If the objective is zero to rounding, that rounding is the threshold. */
  private judge(
    point: Point,
    objective: number,
    gap: number,
    dualScale: number,
    tolerances: Tolerances,
    out: Certificate,
  ): void {
    const { saddle, scale } = this;
    const size = Math.abs(objective);
    out.setGap(objective, gap, size, tolerances);
    out.dualScale = dualScale;
    if (tolerances.tolerance === 0 || scale.isExtreme) return;
    const goal = { objective, wanted: out.threshold };
    if (out.holds && !gapRounding(saddle, point, goal, point.Kx).isHiding) return;
    const noise = noiseAt(saddle, scale, point, Math.max(size, out.gap));
    if (!noise && !out.holds) return;
    const rowSizes = termSizes(saddle.K, "x", point.x);
    const { rounding, isHiding } = gapRounding(saddle, point, goal, rowSizes, noise?.objective);
    if (isHiding) out.error = Infinity;
    else if (!out.holds && size <= rounding) out.threshold = Math.max(out.threshold, rounding);
  }

  /** The dual objective (3) at ty. */
  private dualObjective({ y, KTy }: Point, t: number): number {
    const { slope, scaledY } = this;
    const { g, fConjugate } = this.saddle;
    setScaled(slope, -t, KTy);
    if (t < 1) setScaled(scaledY, t, y);
    return -fConjugate.value(t < 1 ? scaledY : y) - (g.conjugateValue?.(slope) ?? Number.NaN);
  }
}
