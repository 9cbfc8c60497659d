import { addScaled, mix } from "@grpda/linalg/internal";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { BaseMethod } from "./base-method.js";
import type { MethodParameters } from "./method.js";
import { fixedStep } from "./step-size.js";

/** The golden ratio primal-dual algorithm (5), with fixed steps τσ‖K‖² ≤ ψ. */
export class Grpda extends BaseMethod {
  private readonly psi: number;
  private readonly z: Float64Array;

  constructor(saddle: Saddle, start: Point, parameters: MethodParameters) {
    super(saddle, start, fixedStep(saddle.K, parameters, parameters.psi), parameters.beta);
    this.psi = parameters.psi;
    this.z = start.x.slice();
  }

  step(): boolean {
    const { K, g, fConjugate, psi, tau, z } = this;
    const { x, y, Kx, KTy } = this.point;
    const sigma = this.beta * tau;
    mix(z, x, (psi - 1) / psi);
    addScaled(x, z, -tau, KTy);
    g.prox(x, tau, x);
    K.apply(x, Kx);
    addScaled(y, y, sigma, Kx);
    fConjugate.prox(y, sigma, y);
    K.applyAdjoint(y, KTy);
    return true;
  }

  override restart(from: Point, beta: number): void {
    super.restart(from, beta);
    this.z.set(from.x);
  }
}
