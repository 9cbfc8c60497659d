import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { type DualUpdate, dualUpdate } from "../steps/dual-update.js";
import { LINESEARCH } from "../tuning/iteration.js";
import { BaseMethod } from "./base-method.js";
import type { MethodParameters } from "./method.js";
import { inverseGain } from "./step-size.js";

/** Near the smallest normal number: a linesearch that gets here has failed. */
const STEP_FLOOR = 1e-307;

/** The one linesearch behind Algorithms 3.1, 4.1 and 4.2 and PDA-L. */
export abstract class LinesearchMethod extends BaseMethod {
  protected readonly slack: number;
  private readonly shrink: number;
  private readonly ceiling: number;
  private readonly extrapolates: boolean;
  private readonly dual: DualUpdate;
  private rejected = 0;
  /** The largest gain since the last restart. */
  private largestGain = 0;

  /** @param limit The method's bound on βτ²‖K‖², which sets τ₀ as after (69). */
  constructor(
    saddle: Saddle,
    start: Point,
    parameters: MethodParameters,
    limit: number,
    extrapolates: boolean,
  ) {
    const m = inverseGain(saddle.K);
    super(saddle, start, parameters.tau ?? m * Math.sqrt(limit / parameters.beta), parameters.beta);
    this.slack = parameters.slack;
    this.shrink = parameters.shrink;
    this.ceiling = LINESEARCH.ceiling * m;
    this.extrapolates = extrapolates;
    this.dual = dualUpdate(saddle, start, extrapolates);
  }

  /** The test of a trial τₙ, given gain = ‖Kᵀyₙ − Kᵀyₙ₋₁‖ / ‖yₙ − yₙ₋₁‖. `this.tau` is still τₙ₋₁. */
  protected abstract accepts(tau: number, gain: number): boolean;

  /** Finds τₙ = first·μⁱ and yₙ for the new x. False if there are none. */
  protected linesearch(first: number): boolean {
    const { dual, beta } = this;
    dual.begin();
    const longest = Math.min(first, this.ceiling / Math.sqrt(beta));
    for (let tau = longest; tau > STEP_FLOOR; tau *= this.shrink) {
      const gain = dual.trial(beta * tau, this.extrapolates ? tau / this.tau : 0);
      if (!Number.isFinite(gain)) return false;
      this.largestGain = Math.max(this.largestGain, gain);
      if (this.accepts(tau, gain)) {
        dual.accept();
        this.tau = tau;
        return true;
      }
      this.rejected++;
    }
    return false;
  }

  override get extraTrials(): number {
    return this.rejected;
  }

  override restart(from: Point, beta: number): void {
    super.restart(from, beta);
    this.dual.reset?.();
    // A restart may take any τ₀. This raises τ towards τ√β·gain = 1, for the largest gain seen.
    const jump = 1 / (this.largestGain * this.tau * Math.sqrt(beta));
    if (jump > 1 && jump < Infinity) this.tau *= Math.min(jump, LINESEARCH.maxJump);
    this.largestGain = 0;
  }
}
