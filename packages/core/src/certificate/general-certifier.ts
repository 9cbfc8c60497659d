import { maxAbs } from "@grpda/linalg/internal";
import type { DataScale } from "../problem/data-scale.js";
import { farthestBound } from "../problem/domain.js";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { DualityGap } from "./duality-gap.js";
import { EntrywiseTest } from "./entrywise.js";
import { Residuals } from "./residuals.js";

/** A bound this many times further out than the point multiplies the error of y in the gap. */
const IDLE = 1e3;
/** Up to this many columns, a quadratic takes its range in the units of x, where small ones can hide. */
const SMALL = 200;

/** Certifies any problem: by its duality gap where that is finite, and else by its residuals. */
export class GeneralCertifier {
  private readonly saddle: Saddle;
  private readonly scale: DataScale;
  private gap: DualityGap | undefined;
  private ownResiduals: Residuals | undefined;
  private entrywise: EntrywiseTest | undefined;
  private isFlat: boolean | undefined;
  private bound: number | undefined;

  constructor(saddle: Saddle, scale: DataScale) {
    this.saddle = saddle;
    this.scale = scale;
  }

  certify(point: Point, tolerances: Tolerances, out: Certificate): void {
    this.gap ??= new DualityGap(this.saddle, this.scale);
    const hasGap = this.gap.certify(point, tolerances, out);
    if (hasGap && (out.holds ? !this.hasFlatQuadratic(point) : !this.hasIdleBound(point))) return;
    out.clear();
    this.residuals().certify(point, tolerances, out);
    if (!out.holds) return;
    this.entrywise ??= new EntrywiseTest(this.saddle, this.scale);
    this.entrywise.apply(point, tolerances, out);
  }

  /** Fills in the residuals of a certificate that did not need them. */
  addResiduals(point: Point, out: Certificate): void {
    if (!Number.isNaN(out.primalResidual)) return;
    const residuals = this.residuals();
    residuals.measure(point);
    out.primalResidual = residuals.primal;
    out.dualResidual = residuals.dual;
  }

  /** Its conjugate forgives a slope along a flat direction by the rounding of the largest column. */
  private hasFlatQuadratic({ x }: Point): boolean {
    const { g } = this.saddle;
    this.isFlat ??=
      !g.strongConvexity && x.length <= SMALL && g.decompose?.(x.length).Q !== undefined;
    return this.isFlat;
  }

  private hasIdleBound({ x }: Point): boolean {
    this.bound ??= farthestBound(this.saddle.g, x.length);
    return this.bound > IDLE * maxAbs(x);
  }

  private residuals(): Residuals {
    this.ownResiduals ??= new Residuals(this.saddle, this.scale);
    return this.ownResiduals;
  }
}
