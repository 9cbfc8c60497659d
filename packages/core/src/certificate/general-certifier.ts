import type { Scaling } from "../layers/scaling.js";
import { type DataScale, trustedScale } from "../problem/data-scale.js";
import { type Point, zeroPoint } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import type { Certificate, Tolerances } from "./certificate.js";
import { DualityGap } from "./duality-gap.js";
import { Residuals } from "./residuals.js";

/** A problem with the sizes of its data, and likewise its scaled form if it has one. */
export interface Measured {
  readonly saddle: Saddle;
  readonly scale: DataScale;
  readonly scaled?: { readonly scaling: Scaling; readonly scale: DataScale };
}

/** Certifies any problem: by its duality gap where that is finite, and else by its residuals. */
export class GeneralCertifier {
  private readonly problem: Measured;
  private gap: DualityGap | undefined;
  private ownResiduals: Residuals | undefined;
  private scaledResiduals: Residuals | undefined;
  private scaledPoint: Point | undefined;

  constructor(problem: Measured) {
    this.problem = problem;
  }

  certify(point: Point, tolerances: Tolerances, out: Certificate): void {
    const { saddle, scale, scaled } = this.problem;
    this.gap ??= new DualityGap(saddle, scale);
    if (this.gap.certify(point, tolerances, out)) return;
    this.residuals().certify(point, tolerances, out);
    // Residuals are relative to the sizes of the data, so without those they prove nothing.
    if (trustedScale(scale, point).isExtreme || scaled?.scale.isExtreme) out.error = Infinity;
    if (!scaled) return;
    // A short row or column hardly shows in a norm, so the scaled problem must agree.
    this.scaledResiduals ??= new Residuals(scaled.scaling.saddle, scaled.scale);
    this.scaledPoint ??= zeroPoint(saddle.K);
    this.scaledResiduals.measure(scaled.scaling.toScaled(this.scaledPoint, point));
    out.primalResidual = Math.max(out.primalResidual, this.scaledResiduals.primal);
    out.dualResidual = Math.max(out.dualResidual, this.scaledResiduals.dual);
    out.error = Math.max(out.error, out.primalResidual, out.dualResidual);
  }

  /** Fills in the residuals of a certificate that did not need them. */
  addResiduals(point: Point, out: Certificate): void {
    if (!Number.isNaN(out.primalResidual)) return;
    const residuals = this.residuals();
    residuals.measure(point);
    out.primalResidual = residuals.primal;
    out.dualResidual = residuals.dual;
  }

  private residuals(): Residuals {
    this.ownResiduals ??= new Residuals(this.problem.saddle, this.problem.scale);
    return this.ownResiduals;
  }
}
