import type { RestartableMethod } from "../methods/method.js";
import type { Pair } from "../problem/point.js";
import type { Spaces } from "../steps/space.js";
import type { DiagonalSteps } from "./diagonal-steps.js";

/** The most that β changes at one restart. */
const MAX_CHANGE = 100;
/** A β this far from its start means that one side is running off along a ray. */
const MAX_DRIFT = 1e50;
/** A coordinate is never known to be nearer to its limit than this share of its size. */
const NOISE = 1e-12;

/**
 * The metric that restarts adapt: β, and with it the diagonal steps, if there are any.
 *
 * A method does best at √β = balance·‖y − y*‖ / ‖x − x*‖, and the moves of the last epoch stand in
 * for those distances. β goes half way there, on a log scale.
 */
export class Balance {
  private readonly spaces: Spaces;
  private readonly diagonal: DiagonalSteps | undefined;
  private readonly balance: number;
  private readonly firstBeta: number;

  constructor(method: RestartableMethod, spaces: Spaces, diagonal?: DiagonalSteps) {
    this.spaces = spaces;
    this.diagonal = diagonal;
    this.balance = method.balance ?? 1;
    this.firstBeta = method.beta;
  }

  /** Sets the diagonal steps of the next epoch, and returns its β. It overwrites `from`. */
  adapt(beta: number, from: Pair, to: Pair, iteration: number): number {
    const { firstBeta, diagonal } = this;
    const moves = { x: intoMoves(from.x, to.x), y: intoMoves(from.y, to.y) };
    const ideal = this.idealRoot(moves);
    if (Number.isNaN(ideal)) return beta;
    const change = clampFactor(ideal / Math.sqrt(beta), MAX_CHANGE);
    // The moves settle on a ray only if the metric holds still.
    if (change > 1 ? beta >= MAX_DRIFT * firstBeta : beta <= firstBeta / MAX_DRIFT) return beta;
    if (!diagonal || ideal === 0 || ideal === Infinity) return beta * change;
    diagonal.follow(moves, iteration);
    return beta * change * (this.idealRoot(moves) / ideal) ** 2;
  }

  private idealRoot({ x, y }: Pair): number {
    return (this.balance * this.spaces.y.length(y)) / this.spaces.x.length(x);
  }
}

function intoMoves(from: Float64Array, to: Float64Array): Float64Array {
  for (let i = 0; i < to.length; i++) from[i] = Math.abs(to[i] - from[i]) + NOISE * Math.abs(to[i]);
  return from;
}

/** The nearest factor between 1/most and most. */
export function clampFactor(factor: number, most: number): number {
  return Math.min(Math.max(factor, 1 / most), most);
}
