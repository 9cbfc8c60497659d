import { Halpern, ROOM } from "../methods/halpern.js";
import type { MethodParameters } from "../methods/method.js";
import { clonePair, copyPair, type Pair, type Point } from "../problem/point.js";
import type { Saddle, StridedReflection } from "../problem/saddle.js";
import { clampFactor } from "./balance.js";
import { isRestartDue, type RestartRule } from "./restart-rule.js";
import { Strides } from "./strides.js";

/** Long epochs are cut soon, as each restart improves the steps. */
const RULE: RestartRule = { sufficientDecay: 0.2, necessaryDecay: 0.8, longEpoch: 0.15 };
const SHORTEST_EPOCH = 32;
/** Reviews are this share of the epoch apart. */
const REVIEW_SHARE = 0.05;

/** The most that β changes at one restart. */
const MAX_CHANGE = 1e4;
/** A β this far from its start means that one side is running off along a ray. */
const MAX_DRIFT = 1e50;
/** A coordinate is never known to be nearer to its limit than this share of its size. */
const NOISE = 1e-12;

/** Halpern's iteration with restarts, each of which chooses β and every coordinate's stride anew. */
export class StridedHalpern extends Halpern {
  restarts = 0;
  private readonly strides: Strides;
  private readonly anchor: Pair;
  private readonly firstBeta: number;
  private iteration = 0;
  private nextReview = SHORTEST_EPOCH;
  private firstError = 0;
  private lastError = Infinity;

  constructor(
    saddle: Saddle,
    start: Point,
    parameters: MethodParameters,
    reflection: StridedReflection,
  ) {
    super(saddle, start, parameters);
    this.strides = new Strides(saddle.K, reflection);
    this.anchor = clonePair(start);
    this.firstBeta = parameters.beta;
  }

  override step(): boolean {
    super.step();
    this.iteration++;
    if (this.k === 1) this.firstError = this.fixedPointError();
    if (this.k >= this.nextReview) this.review();
    return true;
  }

  protected override squaredLength(move: Pair, side: keyof Pair): number {
    return this.strides.squaredLength(move, side);
  }

  private review(): void {
    const { firstError, lastError, k: epochLength, iteration, anchor } = this;
    const error = this.fixedPointError();
    const isDue = isRestartDue(RULE, { error, firstError, lastError, epochLength, iteration });
    if (isDue && Number.isFinite(error)) {
      const point = this.current();
      turnIntoMoves(anchor.x, point.x);
      turnIntoMoves(anchor.y, point.y);
      this.restart(point, this.balance(anchor));
      copyPair(anchor, point);
      this.restarts++;
    }
    this.lastError = isDue ? Infinity : error;
    this.nextReview = this.k + Math.max(SHORTEST_EPOCH, REVIEW_SHARE * this.k);
  }

  /** Sets the strides, and returns a β half way to the one that makes both moves equally long. */
  private balance(moves: Pair): number {
    const { beta, firstBeta } = this;
    const ideal = this.idealBeta(moves);
    if (Number.isNaN(ideal)) return beta;
    // The moves settle on a ray only if the metric holds still.
    if (ideal > beta ? beta >= MAX_DRIFT * firstBeta : beta <= firstBeta / MAX_DRIFT) return beta;
    const change = clampFactor(Math.sqrt(ideal / beta), MAX_CHANGE);
    if (ideal === 0 || ideal === Infinity) return beta * change;
    this.strides.follow(moves, Math.sqrt(ROOM / beta) / this.tau);
    return beta * change * (this.idealBeta(moves) / ideal);
  }

  private idealBeta(moves: Pair): number {
    return this.squaredLength(moves, "y") / this.squaredLength(moves, "x");
  }
}

function turnIntoMoves(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < to.length; i++) from[i] = Math.abs(to[i] - from[i]) + NOISE * Math.abs(to[i]);
}
