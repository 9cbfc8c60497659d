import type { RestartableMethod } from "../methods/method.js";
import type { Pair } from "../problem/point.js";
import type { Spaces } from "../steps/space.js";
import { BALANCE } from "../tuning/iteration.js";
import type { DiagonalSteps } from "./diagonal-steps.js";

/**
 * Adapts β at each restart, and the step scales if there are any.
 *
 * A method does best at √β = betaBias·‖y − y*‖ / ‖x − x*‖, and the moves of the last epoch stand in
 * for those distances. β goes half way there, on a log scale.
 */
export class Balance {
  private readonly spaces: Spaces;
  private readonly diagonal: DiagonalSteps | undefined;
  private readonly betaBias: number;
  private readonly firstBeta: number;

  constructor(method: RestartableMethod, spaces: Spaces, diagonal?: DiagonalSteps) {
    this.spaces = spaces;
    this.diagonal = diagonal;
    this.betaBias = method.betaBias ?? 1;
    this.firstBeta = method.beta;
  }

  /** Sets the step scales of the next epoch, and returns its β. It overwrites `from`. */
  adapt(beta: number, from: Pair, to: Pair, iteration: number): number {
    const { firstBeta, diagonal } = this;
    const moves = { x: intoMoves(from.x, to.x), y: intoMoves(from.y, to.y) };
    const ideal = this.idealRootBeta(moves);
    if (Number.isNaN(ideal)) return beta;
    const change = clampFactor(ideal / Math.sqrt(beta), BALANCE.maxChange);
    // The moves converge to the direction of a ray only if the steps stop changing.
    if (change > 1 ? beta >= BALANCE.maxDrift * firstBeta : beta <= firstBeta / BALANCE.maxDrift)
      return beta;
    if (!diagonal || ideal === 0 || ideal === Infinity) return beta * change;
    diagonal.follow(moves, iteration);
    // New scales change the lengths of the moves, and with them the ideal β.
    return beta * change * (this.idealRootBeta(moves) / ideal) ** 2;
  }

  private idealRootBeta({ x, y }: Pair): number {
    return (this.betaBias * this.spaces.y.length(y)) / this.spaces.x.length(x);
  }
}

/** from ← |to − from| */
function intoMoves(from: Float64Array, to: Float64Array): Float64Array {
  for (let i = 0; i < to.length; i++)
    from[i] = Math.abs(to[i] - from[i]) + BALANCE.leastMove * Math.abs(to[i]);
  return from;
}

/** The nearest factor between 1/most and most. */
export function clampFactor(factor: number, most: number): number {
  return Math.min(Math.max(factor, 1 / most), most);
}
