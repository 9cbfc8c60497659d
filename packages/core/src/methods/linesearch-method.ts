import type { Point } from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { type DualUpdate, dualUpdate } from "../steps/dual-update.js";
import { BaseMethod } from "./base-method.js";
import type { MethodParameters } from "./method.js";
import { inverseGain } from "./step-size.js";

/** While y stands still the test reads 0 ≤ 0 and τ would overflow: τ√β stops at this many times m. */
const STEP_CEILING = 1e6;
/** Near the smallest normal number: a linesearch that gets here has failed. */
const STEP_FLOOR = 1e-307;
/** The most that τ grows at a restart. */
const MAX_JUMP = 10;

/** The one linesearch behind Algorithms 3.1, 4.1 and 4.2 and PDA-L. */
export abstract class LinesearchMethod extends BaseMethod {
  protected readonly slack: number;
  private readonly shrink: number;
  private readonly ceiling: number;
  private readonly extrapolates: boolean;
  private readonly dual: DualUpdate;
  private rejected = 0;
  /** The largest gain since the last restart. */
  private steepest = 0;

  /** @param room The method's bound on βτ²‖K‖², which sets τ₀ as after (69). */
  constructor(
    saddle: Saddle,
    start: Point,
    parameters: MethodParameters,
    room: number,
    extrapolates: boolean,
  ) {
    const m = inverseGain(saddle.K);
    super(saddle, start, parameters.tau ?? m * Math.sqrt(room / parameters.beta), parameters.beta);
    this.slack = parameters.slack;
    this.shrink = parameters.shrink;
    this.ceiling = STEP_CEILING * m;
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
      this.steepest = Math.max(this.steepest, gain);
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

  override current(): Point {
    this.dual.complete?.();
    return this.point;
  }

  override restart(from: Point, beta: number): void {
    super.restart(from, beta);
    this.dual.reset?.();
    // τ grows slowly, but a fresh start may take any τ: it jumps towards what the epoch allowed.
    const room = 1 / (this.steepest * this.tau * Math.sqrt(beta));
    if (room > 1 && room < Infinity) this.tau *= Math.min(room, MAX_JUMP);
    this.steepest = 0;
  }
}
