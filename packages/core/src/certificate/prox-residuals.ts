import { addScaled, distance } from "@grpda/linalg/internal";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";

/** How far a proximal step moves a point. Both moves are zero exactly at a saddle point. */
export class ProxResiduals {
  /** Where the last steps led. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  private readonly saddle: Saddle;

  constructor(saddle: Saddle) {
    this.saddle = saddle;
    this.x = new Float64Array(saddle.K.columns);
    this.y = new Float64Array(saddle.K.rows);
  }

  /** ‖x − prox_τg(x − τKᵀy)‖ */
  primalMove({ x, KTy }: Point, tau: number): number {
    addScaled(this.x, x, -tau, KTy);
    this.saddle.g.prox(this.x, tau, this.x);
    return distance(this.x, x);
  }

  /** ‖y − prox_σf*(y + σKx)‖ */
  dualMove({ y, Kx }: Point, sigma: number): number {
    addScaled(this.y, y, sigma, Kx);
    this.saddle.fConjugate.prox(this.y, sigma, this.y);
    return distance(this.y, y);
  }
}
