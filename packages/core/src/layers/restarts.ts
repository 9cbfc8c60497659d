import type { RestartableMethod } from "../methods/method.js";
import {
  copyPair,
  type Pair,
  type Point,
  refreshProducts,
  zeroPair,
  zeroPoint,
} from "../problem/point.js";
import { type Saddle, spacesOf } from "../problem/saddle.js";
import type { Spaces } from "../steps/space.js";
import { RESTARTS } from "../tuning/iteration.js";
import { Average } from "./average.js";
import type { Balance } from "./balance.js";
import { Layer } from "./layer.js";
import { isRestartDue } from "./restart-rule.js";

function reviewInterval(iteration: number): number {
  return Math.min(Math.max(iteration >> 1, RESTARTS.leastInterval), RESTARTS.mostInterval);
}

/**
 * Restarts a method, and adapts its metric as it does. A method with no measure of its own error
 * goes on from the better of its iterate and its average.
 */
export class Restarted extends Layer<RestartableMethod> {
  restarts = 0;
  private readonly saddle: Saddle;
  private readonly spaces: Spaces;
  private readonly balance: Balance | undefined;
  private readonly trial: Pair;
  private readonly average: Average<Point> | undefined;
  private readonly anchor: Pair;
  private iteration: number;
  private epochStart = 0;
  private nextReview: number;
  /** τ and β as the epoch began. All its errors are measured with them, so that they compare. */
  private epochTau = 0;
  private epochBeta = 0;
  private firstError = 0;
  private lastError = 0;

  /** @param age The iterations that led to the start, which count towards the length of epochs. */
  constructor(inner: RestartableMethod, saddle: Saddle, balance?: Balance, age: number = 0) {
    super(inner);
    this.iteration = age;
    this.nextReview = age + reviewInterval(age);
    this.saddle = saddle;
    this.spaces = spacesOf(saddle);
    this.balance = balance;
    this.trial = zeroPair(saddle.K);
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
    const { inner, firstError, lastError, iteration } = this;
    const epochLength = iteration - this.epochStart;
    let candidate: Point | undefined;
    let error = inner.fixedPointError?.() ?? this.errorAt(inner.current());
    if (this.average) {
      const mean = refreshProducts(this.saddle.K, this.average.mean);
      const meanError = this.errorAt(mean);
      if (meanError < error) {
        candidate = mean;
        error = meanError;
      }
    }
    const isDue = isRestartDue({ error, firstError, lastError, epochLength, iteration });
    this.lastError = error;
    if (isDue && Number.isFinite(error)) this.restartAt(candidate ?? inner.current());
    this.nextReview = iteration + reviewInterval(iteration);
  }

  private restartAt(point: Point): void {
    const { balance, epochBeta, anchor, iteration } = this;
    this.inner.restart(point, balance?.adapt(epochBeta, anchor, point, iteration) ?? epochBeta);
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
    if (!this.inner.fixedPointError) this.firstError = this.errorAt(start);
    this.lastError = Infinity;
  }

  /** The length of one proximal step from a point, in the metric of the steps. */
  private errorAt(point: Point): number {
    const { spaces, trial, epochTau: tau, epochBeta: beta } = this;
    spaces.x.advance(trial.x, point.x, -tau, point.KTy);
    spaces.x.prox(trial.x, tau);
    spaces.y.advance(trial.y, point.y, beta * tau, point.Kx);
    spaces.y.prox(trial.y, beta * tau);
    const dualMove = spaces.y.distance(trial.y, point.y);
    return Math.hypot(spaces.x.distance(trial.x, point.x), dualMove / Math.sqrt(beta));
  }
}
