import { addScaled } from "@grpda/linalg/internal";
import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { LinesearchMethod } from "./linesearch-method.js";
import type { MethodParameters } from "./method.js";

/** The primal-dual algorithm with linesearch of Malitsky and Pock (2018), Algorithm 1. */
export class PdaL extends LinesearchMethod {
  private theta = 1;

  constructor(saddle: Saddle, start: Point, parameters: MethodParameters) {
    super(saddle, start, parameters, 1, true);
  }

  step(): boolean {
    const { g, tau } = this;
    const { x, KTy } = this.point;
    addScaled(x, x, -tau, KTy);
    g.prox(x, tau, x);
    const found = this.linesearch(tau * Math.sqrt(1 + this.theta));
    this.theta = this.tau / tau;
    return found;
  }

  protected accepts(tau: number, gain: number): boolean {
    return Math.sqrt(this.beta) * tau * gain <= this.slack;
  }
}
