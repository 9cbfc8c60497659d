import { setScaled } from "@grpda/linalg/internal";
import type { DataScale } from "../data-scale.js";
import type { Point, Saddle } from "../saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { objectiveFloor, objectiveRounding } from "./rounding.js";

/** The gap between (2) at x and (3) at ty, where t ≤ 1 pulls y into the domain of (3). */
export class DualityGap {
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private readonly slope: Float64Array;
  private pulled: Float64Array | undefined;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
    this.slope = new Float64Array(saddle.K.columns);
  }

  /** False, with `out` untouched, where the gap is unknown or infinite. */
  certify({ x, y, Kx, KTy }: Point, tolerances: Tolerances, out: Certificate): boolean {
    const { g, fConjugate } = this.saddle;
    if (!g.conjugateValue || !fConjugate.conjugateValue) return false;
    const floor = objectiveFloor(this.scale);
    // Values that underflow would make every gap zero.
    if (floor === 0) return false;
    const objective = g.value(x) + fConjugate.conjugateValue(Kx);
    if (!Number.isFinite(objective)) return false;

    const { slope } = this;
    setScaled(slope, -1, KTy);
    const t = g.conjugateDomainScale?.(slope) ?? 1;
    // Only the origin is left of y, and its gap would never close.
    if (!(t > 0)) return false;
    let pulled = y;
    if (t < 1) {
      this.pulled ??= new Float64Array(y.length);
      pulled = this.pulled;
      setScaled(pulled, t, y);
      setScaled(slope, t, slope);
    }
    const gap = objective + fConjugate.value(pulled) + g.conjugateValue(slope);
    if (!Number.isFinite(gap)) return false;

    out.setGap(objective, gap, Math.max(Math.abs(objective), floor), tolerances);
    out.dualScale = t;
    // An objective that is zero to rounding has no relative accuracy: the gap is held to rounding.
    if (!out.holds && out.gap >= Math.abs(objective) / 2 && tolerances.tolerance > 0) {
      const rounding = objectiveRounding(this.saddle, this.scale, x, pulled);
      if (Math.abs(objective) <= rounding) out.threshold = Math.max(out.threshold, rounding);
    }
    return true;
  }
}
