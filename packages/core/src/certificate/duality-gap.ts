import { norm, setScaled } from "@grpda/linalg/internal";
import { type DataScale, trustedScale } from "../problem/data-scale.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { objectiveFloor, objectiveRounding } from "./rounding.js";

/** Below this, the terms of a gap may have underflowed, which would make it zero. */
const UNDERFLOW = 1e-280;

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
  certify(point: Point, tolerances: Tolerances, out: Certificate): boolean {
    const { x, y, Kx, KTy } = point;
    const { g, fConjugate } = this.saddle;
    if (!g.conjugateValue || !fConjugate.conjugateValue) return false;
    const objective = g.value(x) + fConjugate.conjugateValue(Kx);
    const scale = trustedScale(this.scale, point);
    const size = Math.max(Math.abs(objective), objectiveFloor(scale));
    if (!(size > UNDERFLOW && size < Infinity)) return false;
    if (scale.isExtreme && (this.productUnderflows(x) || this.productUnderflows(y))) return false;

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

    out.setGap(objective, gap, size, tolerances);
    out.dualScale = t;
    // An objective that is zero to rounding has no relative accuracy: the gap is held to rounding.
    if (!out.holds && out.gap >= Math.abs(objective) / 2 && tolerances.tolerance > 0) {
      const rounding = objectiveRounding(this.saddle, scale, x, pulled);
      if (Math.abs(objective) <= rounding) out.threshold = Math.max(out.threshold, rounding);
    }
    return true;
  }

  private productUnderflows(v: Float64Array): boolean {
    const size = norm(v);
    return size > 0 && this.scale.gain * size < UNDERFLOW;
  }
}
