import { maxAbs } from "@grpda/linalg/internal";
import type { DataScale } from "../problem/data-scale.js";
import { farthestBound } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { DualityGap } from "./duality-gap.js";
import { EntrywiseTest } from "./entrywise.js";
import { Residuals } from "./residuals.js";
import { driftOf, missesShortRows } from "./soundness.js";
import { DISTANT_BOUND, MISSES } from "./thresholds.js";

/** Certifies any problem: by its duality gap where that is finite, and else by its residuals. */
export class GeneralCertifier {
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private gap: DualityGap | undefined;
  private ownResiduals: Residuals | undefined;
  private entrywise: EntrywiseTest | undefined;
  private bound: number | undefined;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
  }

  certify(point: Point, tolerances: Tolerances, out: Certificate): void {
    const { saddle, scale } = this;
    this.gap ??= new DualityGap(saddle, scale);
    const hasGap = this.gap.certify(point, tolerances, out);
    if (!hasGap || (out.holds ? missesShortRows(saddle, point) : this.hasDistantBound(point))) {
      out.clear();
      this.certifyByResiduals(point, tolerances, out);
    }
    const drift = out.holds && driftOf(saddle, scale, point, out.objective, tolerances);
    if (drift === "lost") out.error = Infinity;
    out.isFarOut = drift === "suspect" && out.kind === "gap";
  }

  /** Fills in the residuals of a certificate that did not need them. */
  addResiduals(point: Point, out: Certificate): void {
    if (!Number.isNaN(out.primalResidual)) return;
    const residuals = this.residuals();
    residuals.measure(point);
    out.primalResidual = residuals.primal;
    out.dualResidual = residuals.dual;
  }

  /**
   * The residuals decide which points go on to the test of each entry. A primal residual that the
   * rounding of x explains is let through, but such a point passes only if that test finds a gap.
   */
  private certifyByResiduals(point: Point, tolerances: Tolerances, out: Certificate): void {
    const residuals = this.residuals();
    residuals.certify(point, tolerances, out);
    const { error } = out;
    const isRounding = error <= Math.min(residuals.primalRounding, MISSES.ofRounding);
    if (!out.holds && isRounding) out.error = residuals.dual;
    if (out.holds) {
      this.entrywise ??= new EntrywiseTest(this.saddle, this.scale);
      this.entrywise.apply(point, tolerances, out);
    }
    if (out.kind !== "gap") out.error = Math.max(out.error, error);
  }

  /** Whether g has a bound so far beyond x that it only inflates the gap. */
  private hasDistantBound({ x }: Point): boolean {
    this.bound ??= farthestBound(this.saddle.g, x.length);
    return this.bound > DISTANT_BOUND * maxAbs(x);
  }

  private residuals(): Residuals {
    this.ownResiduals ??= new Residuals(this.saddle, this.scale);
    return this.ownResiduals;
  }
}
