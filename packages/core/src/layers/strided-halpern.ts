import { Halpern, ROOM } from "../methods/halpern.js";
import type { Parameters } from "../methods/method.js";
import type { Pair, Point, Saddle, StridedReflection } from "../saddle.js";
import { Strides } from "./strides.js";

/** Restart when the error has fallen to this share of the epoch's first. */
const SUFFICIENT_DECAY = 0.2;
/** Or to this share, and has begun to rise. */
const NECESSARY_DECAY = 0.8;
/** Or when the epoch is this share of the whole run. It is short, as each restart improves the steps. */
const LONG_EPOCH = 0.15;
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

  constructor(saddle: Saddle, start: Point, parameters: Parameters, reflection: StridedReflection) {
    super(saddle, start, parameters);
    this.strides = new Strides(saddle.K, reflection);
    this.anchor = { x: start.x.slice(), y: start.y.slice() };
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
    const { firstError, lastError, anchor } = this;
    const error = this.fixedPointError();
    const isDue =
      error <= SUFFICIENT_DECAY * firstError ||
      (error <= NECESSARY_DECAY * firstError && error > lastError) ||
      this.k >= LONG_EPOCH * this.iteration;
    if (isDue && Number.isFinite(error)) {
      const point = this.current();
      turnIntoMoves(anchor.x, point.x);
      turnIntoMoves(anchor.y, point.y);
      this.restart(point, this.balance(anchor));
      anchor.x.set(point.x);
      anchor.y.set(point.y);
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
    const change = Math.min(Math.max(Math.sqrt(ideal / beta), 1 / MAX_CHANGE), MAX_CHANGE);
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
