import { ProxResiduals } from "../certificate/prox-residuals.js";
import type { RestartableMethod } from "../methods/method.js";
import {
  copyPair,
  type Pair,
  type Point,
  refreshProducts,
  zeroPair,
  zeroPoint,
} from "../problem/point.js";
import type { Saddle } from "../problem/saddle.js";
import { Average } from "./average.js";
import { balancedBeta } from "./balance.js";
import { Layer } from "./layer.js";
import { isRestartDue, type RestartRule } from "./restart-rule.js";

/**
 * The decays are stricter than PDLP's, as a restart costs GRPDA its z, and long epochs are cut
 * sooner, as β only improves at a restart.
 */
const RULE: RestartRule = { sufficientDecay: 0.1, necessaryDecay: 0.5, longEpoch: 0.2 };

/** Iterations until the next review: few at first, while β may be far off. */
function reviewInterval(iteration: number): number {
  return Math.min(Math.max(iteration >> 1, 8), 48);
}

/** Restarts a method from the better of its iterate and its average, and balances β as it does. */
export class Restarted extends Layer<RestartableMethod> {
  restarts = 0;
  private readonly saddle: Saddle;
  private readonly balances: boolean;
  private readonly firstBeta: number;
  private readonly residuals: ProxResiduals;
  private readonly average: Average<Point> | undefined;
  private readonly anchor: Pair;
  private iteration: number;
  private epochStart = 0;
  private nextReview: number;
  /** The steps in whose metric this epoch's errors are measured. */
  private epochTau = 0;
  private epochBeta = 0;
  private firstError = 0;
  private lastError = 0;

  /** @param age The iterations that led to the start, which count towards the length of epochs. */
  constructor(inner: RestartableMethod, saddle: Saddle, balances: boolean, age: number = 0) {
    super(inner);
    this.iteration = age;
    this.nextReview = age + reviewInterval(age);
    this.saddle = saddle;
    this.balances = balances;
    this.firstBeta = inner.beta;
    this.residuals = new ProxResiduals(saddle);
    this.average = inner.fixedPointError ? undefined : new Average(zeroPoint(saddle.K));
    this.anchor = zeroPair(saddle.K);
    this.beginEpoch();
  }

  override step(): boolean {
    const { inner } = this;
    if (!inner.step()) return false;
    this.average?.add(inner.pair(), inner.weight);
    if (++this.iteration === this.epochStart + 1 && inner.fixedPointError) {
      this.firstError = inner.fixedPointError();
    }
    if (this.iteration >= this.nextReview) this.review();
    return true;
  }

  private review(): void {
    this.nextReview = this.iteration + reviewInterval(this.iteration);
    let candidate = this.inner.current();
    let error = this.inner.fixedPointError?.() ?? this.errorAt(candidate);
    if (this.average) {
      const mean = refreshProducts(this.saddle.K, this.average.mean);
      const meanError = this.errorAt(mean);
      if (meanError < error) {
        candidate = mean;
        error = meanError;
      }
    }
    const { firstError, lastError, iteration } = this;
    const epochLength = iteration - this.epochStart;
    const isDue = isRestartDue(RULE, { error, firstError, lastError, epochLength, iteration });
    this.lastError = error;
    if (isDue && Number.isFinite(error)) this.restartAt(candidate);
  }

  private restartAt(point: Point): void {
    const { epochBeta, firstBeta, anchor } = this;
    this.inner.restart(
      point,
      this.balances
        ? balancedBeta(epochBeta, firstBeta, anchor, point, this.inner.balance)
        : epochBeta,
    );
    this.restarts++;
    this.beginEpoch();
  }

  private beginEpoch(): void {
    const start = this.inner.current();
    copyPair(this.anchor, start);
    this.average?.clear();
    this.epochStart = this.iteration;
    this.epochTau = this.inner.tau;
    this.epochBeta = this.inner.beta;
    this.firstError = this.errorAt(start);
    this.lastError = Infinity;
  }

  /** The length of one proximal step from a point, in the metric of the steps. */
  private errorAt(point: Point): number {
    const { residuals, epochTau: tau, epochBeta: beta } = this;
    const dualMove = residuals.dualMove(point, beta * tau);
    return Math.hypot(residuals.primalMove(point, tau), dualMove / Math.sqrt(beta));
  }
}
