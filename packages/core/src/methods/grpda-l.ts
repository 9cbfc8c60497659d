import { addScaled, mix } from "@grpda/linalg/internal";
import type { Point } from "../problem/point.js";
import type { FusedSteps, Saddle } from "../problem/saddle.js";
import { LinesearchMethod } from "./linesearch-method.js";
import type { MethodParameters } from "./method.js";

/**
 * The golden ratio primal-dual algorithm with linesearch: Algorithm 3.1 with γ = 0 and σ < 1,
 * Algorithm 4.1 with γ > 0 and σ = 1, and Algorithm 4.2 with γ = 0 and σ = 1.
 */
export class GrpdaL extends LinesearchMethod {
  /** The bound (31) weighs the primal distance by ψ/(ψ − 1), for 0.6; half way from 1 measures best. */
  readonly balance = 0.8;
  private readonly psi: number;
  private readonly gamma: number;
  private readonly z: Float64Array;
  private readonly fusedDescent: FusedSteps["descend"];

  constructor(saddle: Saddle, start: Point, parameters: MethodParameters) {
    super(saddle, start, parameters, parameters.psi, false);
    this.psi = parameters.psi;
    this.gamma = parameters.gamma;
    this.z = saddle.fused?.z ?? new Float64Array(start.x.length);
    this.z.set(start.x);
    this.fusedDescent = saddle.fused?.descend;
  }

  step(): boolean {
    const { g, psi, gamma, tau, z } = this;
    const { x, KTy } = this.point;
    const growth = (1 + psi) / (psi * psi); // φ
    if (this.fusedDescent) this.fusedDescent((psi - 1) / psi, tau);
    else {
      mix(z, x, (psi - 1) / psi); // (9)
      addScaled(x, z, -tau, KTy);
      g.prox(x, tau, x); // (10)
    }
    const omega = (psi - growth) / (psi + growth * gamma * tau); // (36)
    this.beta *= 1 + gamma * omega * tau; // (37)
    return this.linesearch(growth * tau); // (11)
  }

  protected accepts(tau: number, gain: number): boolean {
    return Math.sqrt(this.beta * tau) * gain <= this.slack * Math.sqrt(this.psi / this.tau); // (12)
  }

  /** βτ as in (40), which for a constant β weighs the iterates as (29) does. */
  override get weight(): number {
    return this.beta * this.tau;
  }

  override restart(from: Point, beta: number): void {
    super.restart(from, beta);
    this.z.set(from.x);
  }
}
