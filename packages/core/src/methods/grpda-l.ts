import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { type PrimalUpdate, primalUpdate } from "../steps/primal-update.js";
import { LinesearchMethod } from "./linesearch-method.js";
import type { MethodParameters } from "./method.js";

/**
 * The golden ratio primal-dual algorithm with linesearch: Algorithm 3.1 with γ = 0 and σ < 1,
 * Algorithm 4.1 with γ > 0 and σ = 1, and Algorithm 4.2 with γ = 0 and σ = 1.
 */
export class GrpdaL extends LinesearchMethod {
  /**
   * In the bound (31) on the gap, ‖x − x*‖² has about 2.7 times the weight of ‖y − y*‖². So the bound
   * is least at √β = 0.6·‖y − y*‖ / ‖x − x*‖. It is not tight, and 0.8 takes fewer iterations.
   */
  readonly betaBias = 0.8;
  private readonly psi: number;
  private readonly gamma: number;
  private readonly primal: PrimalUpdate;

  constructor(saddle: Saddle, start: Point, parameters: MethodParameters) {
    super(saddle, start, parameters, parameters.psi, false);
    this.psi = parameters.psi;
    this.gamma = parameters.gamma;
    this.primal = primalUpdate(saddle, start);
  }

  step(): boolean {
    const { primal, psi, gamma, tau } = this;
    const growth = (1 + psi) / (psi * psi); // φ
    primal.mix((psi - 1) / psi); // (9)
    primal.descend(tau); // (10)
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
    this.primal.z.set(from.x);
  }
}
