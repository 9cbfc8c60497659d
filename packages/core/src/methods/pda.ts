import { addScaled } from "@grpda/linalg/internal";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { BaseMethod } from "./base-method.js";
import type { MethodParameters } from "./method.js";
import { fixedStep } from "./step-size.js";

/** τσ‖K‖², inside the limit of 1. */
const STEP_PRODUCT = 0.98;

/** The primal-dual algorithm (4) of Chambolle and Pock at δ = 1, and Arrow-Hurwicz at δ = 0. */
export class Pda extends BaseMethod {
  private readonly delta: number;

  constructor(saddle: Saddle, start: Point, parameters: MethodParameters, delta: 0 | 1) {
    super(saddle, start, fixedStep(saddle.K, parameters, 1, STEP_PRODUCT), parameters.beta);
    this.delta = delta;
  }

  step(): boolean {
    const { K, g, fConjugate, tau, delta } = this;
    const { x, y, Kx, KTy } = this.point;
    const sigma = this.beta * tau;
    addScaled(x, x, -tau, KTy);
    g.prox(x, tau, x);
    // Kzₙ = (1 + δ)Kxₙ − δKxₙ₋₁ is added in two parts, around the product that replaces Kx.
    addScaled(y, y, -sigma * delta, Kx);
    K.apply(x, Kx);
    addScaled(y, y, sigma * (1 + delta), Kx);
    fConjugate.prox(y, sigma, y);
    K.applyAdjoint(y, KTy);
    return true;
  }
}
