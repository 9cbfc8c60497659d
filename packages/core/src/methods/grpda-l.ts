import { mix } from "@grpda/linalg/internal";
import type { Point } from "../problem/point.js";
import { type Saddle, spacesOf } from "../problem/saddle.js";
import type { Space } from "../steps/space.js";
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
  private readonly z: Float64Array;
  private readonly space: Space;

  constructor(saddle: Saddle, start: Point, parameters: MethodParameters) {
    super(saddle, start, parameters, parameters.psi, false);
    this.psi = parameters.psi;
    this.gamma = parameters.gamma;
    this.z = start.x.slice();
    this.space = spacesOf(saddle).x;
  }

  step(): boolean {
    const { point, z, space, psi, gamma, tau } = this;
    mix(z, point.x, (psi - 1) / psi); // (9)
    space.advance(point.x, z, -tau, point.KTy);
    space.prox(point.x, tau); // (10)
    this.beta *= acceleration(psi, gamma, tau); // (37)
    return this.linesearch(growthOf(psi) * tau); // (11)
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

/** φ */
const growthOf = (psi: number): number => (1 + psi) / (psi * psi);

/** βₙ / βₙ₋₁ */
function acceleration(psi: number, gamma: number, tau: number): number {
  const omega = (psi - growthOf(psi)) / (psi + growthOf(psi) * gamma * tau); // (36)
  return 1 + gamma * omega * tau;
}

/**
 * The steps of the same algorithms where ‖K‖ is known: each is the longest that passes (12) whatever
 * y does. They need no trials, so a caller can run many iterations in one sweep over its data.
 */
export function* safeSteps(
  { psi, beta, gamma, slack }: Pick<MethodParameters, "psi" | "beta" | "gamma" | "slack">,
  norm: number,
): Generator<{ tau: number; beta: number }, never> {
  const room = psi * (slack / norm) ** 2;
  for (let tau = Math.sqrt(room / beta); ; ) {
    beta *= acceleration(psi, gamma, tau);
    tau = Math.min(growthOf(psi) * tau, room / (beta * tau));
    yield { tau, beta };
  }
}
